import { shared } from '../platform/shared.js';
import type { Run } from './run.js';

type Start = (run: Run) => unknown;

const active = shared('active run', () => ({ runs: [] as Run[], extensions: new Map<string, Start>() }));

/** The run whose tests execute in this process now, if it has the hooks. A test may start another inside it. */
export const activeRun = (): Run | undefined => active.runs.at(-1);

/** Lets an opt-in feature take part in this run and in each later one, as under `--watch`. */
export function inEveryRun(name: string, start: Start): void {
  active.extensions.set(name, start);
  activeRun()?.part(name, start);
}

export function activate(run: Run): void {
  active.runs.push(run);
  run.atFinish('settle', () => void active.runs.splice(active.runs.indexOf(run), 1));
  for (const [name, start] of active.extensions) run.part(name, start);
}
