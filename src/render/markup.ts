import { safeText } from '../platform/safe-text.js';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** Escapes a line of text for an XML or HTML element or attribute. Control characters become visible escapes. */
export const escaped = (text: string): string =>
  safeText(text).replace(/[&<>"]/g, (sign) => ENTITIES[sign] ?? sign);

export const escapedLines = (text: string): string => text.split(/\r?\n/).map(escaped).join('\n');

export function attributes(values: Record<string, string | number | undefined>): string {
  let text = '';
  for (const [name, value] of Object.entries(values)) {
    if (value !== undefined) text += ` ${name}="${typeof value === 'number' ? value : escaped(value)}"`;
  }
  return text;
}
