import type { Span } from '../../report/explanation.js';
import { isTest, type Entry } from '../../report/order.js';
import { dim, span } from '../../report/spans.js';
import type { Screen } from './screen.js';
import type { View } from './view.js';

/** The most signs in a row, so that the row fits 80 columns with its margins. */
const MAX_ROW = 76;

/** Prints one character for each test, like Mocha's `dot` reporter. */
export function dotsView(screen: Screen): View {
  const row = Math.max(1, Math.min(MAX_ROW, screen.width - 4));
  let column = 0;
  const endRow = (): void => {
    if (column > 0) screen.write('\n');
    column = 0;
  };
  screen.write('\n');
  return {
    entry(entry, number, others) {
      const lead = column > 0 ? '' : `${others.isLineOpen ? '\n' : ''}  `;
      others.isLineOpen = false;
      screen.write(lead + screen.format([[signOf(entry, number)]]).trimEnd());
      if (++column === row) endRow();
    },
    leaveLine: endRow,
  };
}

function signOf(entry: Entry, number: number | undefined): Span {
  if (number !== undefined || !isTest(entry)) return span('fail', '!');
  if (entry.state === 'pending') return span('pending', ',');
  if (entry.state === 'not-run') return dim('o');
  return entry.warnings.length > 0 ? span('warning', '?') : dim('.');
}
