import type { Line } from '../../report/explanation.js';
import { allAssertions, isTest, type Entry } from '../../report/order.js';
import type { TestResult } from '../../report/report.js';
import { counted, dim, line, span } from '../../report/spans.js';
import { WARNINGS } from '../../report/warning-kinds.js';
import type { Screen } from './screen.js';
import type { View } from './view.js';

/** Prints the tree of suites and tests, like Mocha's `spec` reporter. */
export function specView(screen: Screen): View {
  let current: string[] = [];
  let isFirst = true;
  screen.print([[]]);

  /** Prints the first `depth` titles as suite headings. Up to `known` of them are skipped if already printed. */
  function enter(titlePath: string[], depth: number, known: number): void {
    let common = 0;
    while (common < known && common < current.length && current[common] === titlePath[common]) common++;
    if (common === depth && depth === current.length) return;
    current = titlePath.slice(0, depth);
    const lines = current.slice(common).map((title, index) => line('  '.repeat(common + index + 1), title));
    screen.print(common === 0 && !isFirst ? [[], ...lines] : lines);
    isFirst = false;
  }

  return {
    suite: (titlePath) => enter(titlePath, titlePath.length, titlePath.length - 1),
    entry(entry, number) {
      const depth = entry.titlePath.length - 1;
      enter(entry.titlePath, Math.max(0, depth), depth);
      screen.print([line('  '.repeat(depth + 1), entryLine(entry, number))]);
      isFirst = false;
    },
  };
}

function entryLine(entry: Entry, number: number | undefined): Line {
  const title = entry.titlePath.at(-1) ?? '';
  if (number !== undefined || !isTest(entry)) return [span('fail', `${number}) ${title}`)];
  if (entry.state === 'pending') return [span('pending', `- ${title}`)];
  if (entry.state === 'not-run') return [dim(`○ ${title} (not run)`)];
  return passedLine(entry, title);
}

function passedLine(test: TestResult, title: string): Line {
  const { warnings, speed, duration } = test;
  const assertions = allAssertions(test);
  const count = assertions > 0 ? counted(assertions, 'assertion') : '';
  const time = speed ? span(speed === 'slow' ? 'fail' : 'warning', ` (${duration}ms)`) : '';
  if (warnings.length === 0)
    return line(span('pass', '✔'), dim(count ? ` ${title} (${count})` : ` ${title}`), time);
  const remarks = new Set([count, ...warnings.map(({ kind }) => WARNINGS[kind].label)].filter(Boolean));
  return line(span('warning', '⚠'), dim(` ${title}`), span('warning', ` (${[...remarks].join(', ')})`), time);
}
