import { activeResources, openWork } from '../../adapters/node/open-work.js';
import type { Origins } from '../../adapters/node/origins.js';
import { spelled } from '../../options/advice.js';
import { plainLines } from '../../render/plain.js';
import { indented, line, timeText } from '../../report/spans.js';
import { listLines, workText } from './work-lines.js';

/** How long to stay silent about a process that only waits for timers, since it may end by itself. */
const TIMERS_MS = 10_000;

/** Says what keeps the process alive, `waited` milliseconds after the run. Returns undefined if it may yet end. */
export function holdersText(waited: number, origins: Origins | undefined): string | undefined {
  const holders = openWork().filter(({ holdsProcess }) => holdsProcess);
  if (waited < TIMERS_MS && holders.every(({ dueIn = Infinity }) => waited + dueIn < TIMERS_MS))
    return undefined;
  const texts = holders.length > 0 ? holders.map((each) => workText(each, origins)) : activeResources();
  const heading = line(`Mocha is still running ${timeText(waited)} after the tests, held by`);
  const advice = [
    line('Close these, or run Mocha with --exit.'),
    ...(origins ? [] : [line(`${spelled('trace', true)} shows the lines that open them.`)]),
  ];
  return plainLines([...indented('  ', [heading, ...listLines(texts), ...advice]), []]);
}
