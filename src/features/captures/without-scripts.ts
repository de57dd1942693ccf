/** A Content Security Policy that blocks scripts. The browser enforces it, which is safer than filtering the HTML. */
const POLICY = `<meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="script-src 'none'; object-src 'none'; frame-src 'none'; form-action 'none'">`;

/** Makes a captured page safe to open: it cannot run scripts, submit forms or redirect. */
export function inert(html: string): string {
  const [doctype = ''] = /^\s*<!doctype[^>]*>/i.exec(html) ?? [];
  return (
    doctype +
    POLICY +
    html.slice(doctype.length).replace(/(<meta\b[^>]*?\s)(http-equiv\s*=\s*["']?\s*refresh)/gi, '$1data-$2')
  );
}
