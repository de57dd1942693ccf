import { safeText, withoutCommands, withoutStyles } from '../platform/safe-text.js';
import type { Line, Span } from '../report/explanation.js';

export const plainSpan = ({ text, role }: Span): string =>
  safeText(role === 'styled' ? withoutStyles(text) : text);

export const plainLine = (spans: Line): string => spans.reduce((text, each) => text + plainSpan(each), '');

export const plainLines = (lines: Line[]): string =>
  withoutCommands(lines.reduce((text, spans) => `${text}${plainLine(spans)}\n`, ''));
