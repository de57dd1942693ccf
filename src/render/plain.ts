import { safeText, withoutCommands, withoutStyles } from '../platform/safe-text.js';
import type { Line, Span } from '../report/explanation.js';

export const plainSpan = ({ text, role }: Span): string =>
  safeText(role === 'styled' ? withoutStyles(text) : text);

export const plainLine = (spans: Line): string => spans.map(plainSpan).join('');

export const plainLines = (lines: Line[]): string =>
  withoutCommands(lines.map((spans) => `${plainLine(spans)}\n`).join(''));
