import type { Block, Line, Location, Role, Span } from './explanation.js';

export type Part = string | Span | Line;

export const span = (role: Role, text: string): Span => ({ text, role });

export const dim = (text: string): Span => span('dim', text);

export function line(...parts: Part[]): Line {
  const spans: Line = [];
  for (const part of parts) {
    if (Array.isArray(part)) for (const each of part) spans.push(each);
    else if (part !== '') spans.push(typeof part === 'string' ? { text: part } : part);
  }
  // An array that has grown keeps room for 17 items, and a report holds dozens of lines for each failure.
  return spans.slice();
}

export const textBlock = (...lines: Part[]): Block => ({
  kind: 'text',
  lines: lines.map((each) => line(each)),
});

export const plainText = (spans: Line): string => spans.map(({ text }) => text).join('');

export const indented = (prefix: string, lines: Line[]): Line[] =>
  lines.map((each) => (each.length > 0 ? line(prefix, each) : each));

/** Adds thousands separators. It avoids `Intl`, whose first use takes longer than explaining a failure. */
export const figure = (count: number): string =>
  count >= 0 && count < 1000 ? String(count) : String(count).replace(/\B(?=(\d{3})+$)/g, ',');

export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${figure(count)} ${count === 1 ? one : many}`;

/** Renders the first `most` items, and then says how many were left out. */
export function shortList<Item, Row>(
  items: Item[],
  most: number,
  render: (item: Item) => Row,
  renderRest: (text: string) => Row,
): Row[] {
  const rest = items.length > most ? [renderRest(`… and ${figure(items.length - most)} more`)] : [];
  return [...items.slice(0, most).map(render), ...rest];
}

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** "250 ms", "3.1 s". */
export const timeText = (milliseconds: number): string =>
  milliseconds < 1000 ? `${Math.round(milliseconds)} ms` : `${Number((milliseconds / 1000).toFixed(1))} s`;

export const locationText = ({ file, line: row, column }: Location): string =>
  [file, row, column].filter((part) => part !== undefined).join(':');

export const titleText = (titlePath: string[]): string => titlePath.join(' › ');
