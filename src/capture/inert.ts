/** The browser enforces this, so no script can slip past it as it could past a filter. */
const POLICY = `<meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="script-src 'none'; object-src 'none'; frame-src 'none'; form-action 'none'">`;

/** A captured page that runs nothing and goes nowhere when it is opened. */
export function inert(html: string): string {
  const [doctype = ''] = /^\s*<!doctype[^>]*>/i.exec(html) ?? [];
  return (
    doctype +
    POLICY +
    html.slice(doctype.length).replace(/(<meta\b[^>]*?\s)(http-equiv\s*=\s*["']?\s*refresh)/gi, '$1data-$2')
  );
}
