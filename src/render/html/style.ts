export const STYLE = `
:root {
  color-scheme: light dark;
  --page: light-dark(#f5f6f8, #0f1218);
  --card: light-dark(#fff, #181d26);
  --inset: light-dark(#f5f6f8, #11151c);
  --line: light-dark(#dde1e7, #2c3442);
  --text: light-dark(#1c2330, #e3e8f0);
  --dim: light-dark(#5b6575, #98a3b5);
  --pass: light-dark(#17753a, #5ccf85);
  --fail: light-dark(#c2262e, #ff8585);
  --warn: light-dark(#8f5c00, #ecbb55);
  --accent: light-dark(#2459c9, #85b0ff);
  --keyword: light-dark(#8636bd, #d0a2fb);
  --mono: 13px/1.55 ui-monospace, SFMono-Regular, Menlo, Consolas, "DejaVu Sans Mono", monospace;
}
* { box-sizing: border-box; }
[hidden] { display: none !important; }
html { scroll-padding-top: 7rem; }
body { max-width: 68rem; margin: 0 auto; padding: 1.5rem 1rem; background: var(--page); color: var(--text);
  font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
header { display: flex; justify-content: space-between; align-items: start; gap: 1rem; margin-bottom: 1rem; }
footer { margin-top: 2rem; text-align: center; font-size: 13px; }
h1, h2, h3, p, figure, pre, ol, ul { margin: 0; }
h1 { font-size: 1.9rem; line-height: 1.2; }
h2 { margin: 1.5rem 0 .6rem; font-size: 1.1rem; }
h3 { font-size: 1rem; }
a { color: var(--accent); text-decoration: none; }
a:hover { text-decoration: underline; }
h3 a, .test > a, .slowest a { color: inherit; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 2px; }
pre, code, td, .criteria th { font: var(--mono); white-space: pre-wrap; }
hr { border: 0; border-top: 1px solid var(--line); }
button, input { padding: .4rem .75rem; border: 1px solid var(--line); border-radius: 6px; background: var(--card);
  color: inherit; font: inherit; }
button { cursor: pointer; white-space: nowrap; }
button[aria-pressed=true] { background: var(--text); color: var(--card); border-color: var(--text); }

.dim, small { color: var(--dim); }
.pass, .expected, .string, .passed { color: var(--pass); }
.fail, .actual, .failed { color: var(--fail); }
.warning, .negation, .number, .warned { color: var(--warn); }
.pending, .package { color: var(--accent); }
.not-run { color: var(--dim); }
.keyword { color: var(--keyword); }
.value, .strong, .negation { font-weight: 700; }

.card { margin-bottom: .75rem; padding: 1rem; border: 1px solid var(--line); border-radius: 10px; background: var(--card); }
.card h2 { margin: 0 0 .6rem; color: var(--dim); font-size: .85rem; }
.totals { display: flex; flex-wrap: wrap; gap: .25rem 2rem; }
.totals b { font-size: 1.5rem; }
.bar { display: flex; gap: 2px; height: 10px; margin: .6rem 0 .25rem; }
.bar i { min-width: 6px; border-radius: 3px; background: currentColor; }
.charts { margin-top: 1.5rem; display: flex; flex-wrap: wrap; gap: 0 .75rem; }
.charts > * { flex: 1 1 17rem; min-width: 0; }
.charts > :last-child { flex-grow: 5; }
.charts ol, .warnings:not(.card) { padding: 0; }
.charts ol, .warnings { list-style: none; }
.histogram { display: flex; gap: .5rem; font-size: 12px; text-align: center; }
.histogram li { flex: 1; }
.histogram div { display: flex; align-items: end; height: 6rem; border-bottom: 1px solid var(--line); }
.histogram i, .slowest i { display: block; background: currentColor; border-radius: 3px 3px 0 0; }
.histogram i { width: 100%; }
.histogram i:not(.warned), .slowest i { color: var(--accent); }
.slowest li { display: grid; grid-template-columns: minmax(0, 3fr) 1fr 3.2rem; gap: .75rem; align-items: center; font-size: 14px; }
.slowest a { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.slowest i { height: 8px; min-width: 2px; border-radius: 3px; }
.slowest span { color: var(--dim); text-align: right; }

.tools { position: sticky; top: 0; z-index: 1; display: flex; flex-wrap: wrap; align-items: center; gap: .5rem;
  padding: .6rem 0; background: var(--page); }
.tools input { flex: 1 1 12rem; min-width: 0; }
.tools div { display: flex; flex-wrap: wrap; gap: .25rem; }
.tools output:empty { display: none; }

article { content-visibility: auto; contain-intrinsic-size: auto 20rem; }
article[data-state~=failed] { border-left: 4px solid var(--fail); }
article > * + *, article details > * + * { margin-top: .75rem; }
.cause { margin-bottom: .35rem; border: 1px solid var(--line); border-radius: 8px; background: var(--card); }
.cause > summary { display: flex; align-items: baseline; gap: .75rem; padding: .45rem .75rem; }
.cause > summary::after { content: '▸'; margin-left: auto; color: var(--dim); }
.cause[open] > summary::after { content: '▾'; }
.cause > summary b { flex: none; min-width: 3ch; text-align: right; }
.cause > summary small { display: block; }
.cause summary code { margin-left: .25rem; color: var(--accent); }
.cause > .card { margin: 0; border-width: 1px 0 0; border-radius: 0; background: none; }
.cause > .folded { padding: .15rem 1rem; border: 0; border-top: 1px solid var(--line); font-size: 14px; contain-intrinsic-size: auto 2rem; }
.folded > details[open] { padding-bottom: .75rem; }
article:target, .test:target { outline: 2px solid var(--accent); outline-offset: -2px; }
table { border-collapse: collapse; }
.criteria td, .criteria th { padding: 0 .75rem 0 0; text-align: left; vertical-align: top; }
.criteria th { white-space: nowrap; }
.diff { width: 100%; table-layout: fixed; border: 1px solid var(--line); }
.diff th { padding: .25rem .6rem; background: var(--inset); color: var(--dim); font-size: 12px; text-align: left; }
.diff td { padding: 0 .6rem 0 1.5rem; vertical-align: top; }
.diff td + td, .diff th + th { border-left: 1px solid var(--line); }
.diff [data-sign]::before { content: attr(data-sign); float: left; margin-left: -1rem; color: var(--side); }
.side-actual { --side: var(--fail); }
.side-expected { --side: var(--pass); }
.diff [data-sign] { background: color-mix(in srgb, var(--side) 12%, transparent); }
mark { border-radius: 2px; background: color-mix(in srgb, var(--side) 32%, transparent); color: inherit; font-weight: 700; }
.diff .heading { padding: .2rem .6rem; border-top: 1px solid var(--line); font-weight: 700; }
.diff .note { color: var(--dim); }
.blank { background: var(--inset); }
.code { border-radius: 6px; background: var(--inset); }
.code figcaption { padding: .4rem .75rem 0; color: var(--accent); font: var(--mono); }
.code pre { padding: .4rem .75rem; overflow-x: auto; white-space: pre; }
.command { display: flex; align-items: baseline; gap: .5rem; white-space: nowrap; color: var(--dim); font-size: 13px; }
.command code { min-width: 0; user-select: all; }
.command button { margin-left: auto; padding: .15rem .6rem; color: var(--text); }
.capture img { display: block; max-width: 100%; max-height: 26rem; margin-top: .4rem; border: 1px solid var(--line); border-radius: 6px; }
.warnings li { padding: .3rem 0; content-visibility: auto; contain-intrinsic-size: auto 2rem; }
.warnings code { color: var(--dim); }

summary { padding: .15rem 0; cursor: pointer; }
.file > summary b { font: var(--mono); font-weight: 700; }
.tree details > :not(summary) { margin-left: 1.1rem; }
.test { display: flex; align-items: baseline; gap: .5rem; padding: .15rem .25rem; border-radius: 4px; content-visibility: auto; contain-intrinsic-size: auto 1.8rem; }
.tree > .test > a::before { content: attr(data-suites); color: var(--dim); }
.test:hover { background: var(--inset); }
.test a:focus-visible { outline-offset: -1px; }
.test i { flex: 0 0 1rem; color: var(--dim); font-style: normal; }
.test[data-state~=passed] i { color: var(--pass); }
.test[data-state~=warned] i { color: var(--warn); }
.test[data-state~=failed] i { color: var(--fail); }
.test small { flex: 0 0 auto; max-width: 45%; margin-left: auto; text-align: right; }

@media (max-width: 40rem) {
  body { padding: 1rem .5rem; }
  .card { padding: .75rem; }
  .tools { position: static; }
  .stack { overflow-x: auto; white-space: pre; }
  html { scroll-padding-top: .5rem; }
  .cause > .folded { padding-inline: .75rem; }
  .tools button { padding: .4rem .5rem; font-size: 13px; }
  .diff, .diff thead, .diff tbody, .diff tr, .diff td { display: block; }
  .diff .twin, .diff .blank { display: none; }
  .diff td + td { border: 0; }
  .tree details > :not(summary) { margin-left: .5rem; }
}
`;
