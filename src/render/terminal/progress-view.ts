import { now } from '../../platform/host.js';
import { isTest } from '../../report/order.js';
import { dim, line, span } from '../../report/spans.js';
import { sliceLine } from '../width.js';
import type { Screen } from './screen.js';
import type { View } from './view.js';

/** The width of the bar, which leaves room for the counts in 80 columns. */
const BAR = 24;
const CLEAR_LINE = '\r\x1B[2K';

/** The shortest time between redraws. The eye cannot follow faster updates. */
const FRAME_MS = 40;

/** Draws a live progress bar if the output is a terminal. `total` returns undefined in a parallel run. */
export function progressView(screen: Screen, total: () => number | undefined): View {
  if (!screen.isTerminal) return { entry() {} };
  const counts = { done: 0, passing: 0, failing: 0 };
  let drawnAt: number | undefined;

  function draw(): void {
    const all = total();
    const filled = all ? Math.min(BAR, Math.round((BAR * counts.done) / all)) : counts.done % BAR;
    const bar = line(
      '  ',
      span(counts.failing > 0 ? 'fail' : 'pass', '█'.repeat(filled)),
      dim('░'.repeat(BAR - filled)),
      ` ${counts.done}${all ? `/${all}` : ''}  `,
      span('pass', `${counts.passing} passing`),
      counts.failing > 0 ? span('fail', `  ${counts.failing} failing`) : '',
    );
    screen.write(CLEAR_LINE + screen.format([sliceLine(bar, 0, screen.width - 1)]).trimEnd());
    drawnAt = now();
  }

  return {
    entry(entry, number, { isLineOpen }) {
      if (isTest(entry)) counts.done++;
      if (number !== undefined) counts.failing++;
      else if (isTest(entry) && entry.state === 'passed') counts.passing++;
      const isDue = drawnAt === undefined || number !== undefined || now() - drawnAt >= FRAME_MS;
      // Drawing would erase a line that a test has started to print and not yet ended.
      if (isDue && !isLineOpen) draw();
    },
    leaveLine() {
      if (drawnAt !== undefined) screen.write(CLEAR_LINE);
      drawnAt = undefined;
    },
  };
}
