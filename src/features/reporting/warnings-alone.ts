import { host } from '../../platform/host.js';
import { plainLines } from '../../render/plain.js';
import type { Terminal } from '../../render/terminal/terminal.js';
import { warningLines } from '../../render/terminal/warning-list.js';
import { warningsOf, type ListedWarning } from '../../report/order.js';

function print(warnings: ListedWarning[]): void {
  // A reporter of JSON ends without a line break.
  if (warnings.length > 0) host.writeError(plainLines([[], ...warningLines(warnings)]));
}

/** Stands in for the terminal report under another reporter, whose JSON, XML or TAP must stay whole. */
export const warningsAlone: Pick<Terminal, 'show' | 'showAfterEnd' | 'end'> = {
  show() {},
  showAfterEnd: (test, warning) => print([{ ...warning, test }]),
  end: (report) => print(warningsOf(report)),
};
