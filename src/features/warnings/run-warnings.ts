import { idOf, type Test } from '../../adapters/mocha/mocha-internals.js';
import type { Run } from '../../adapters/mocha/run.js';
import { complain } from '../../platform/host.js';
import { failProcess } from '../../platform/process-end.js';
import { locationText } from '../../report/spans.js';
import type { Warning } from '../../report/warning-kinds.js';
import type { Suspicion } from './detector.js';
import { levelOf } from './levels.js';
import { warningOf } from './wording.js';

/** Fails the run for a warning that has no running test to fail. */
export function failRun(run: Run, reason: string): void {
  complain(`the run fails: ${reason}`);
  run.events.emit({ kind: 'incomplete', reason });
  // Mocha reads its count of failures as it stops.
  if (run.runner.state !== 'stopped') run.runner.failures++;
  else if (!run.isWorker && !run.mochaOptions['pass-on-failing-test-suite']) failProcess();
}

/** Reports a warning that belongs to no test. Without a site, it points at `file`. */
export function warnOfRun(run: Run, suspicion: Suspicion, file = run.specs[0]): void {
  const warning = warningOf({ file, title: '', body: '' }, suspicion);
  const { kind, location, detail } = warning;
  run.events.emit({ kind: 'warning', warning });
  if (levelOf(run, kind) === 'fail') failRun(run, `${kind} at ${locationText(location)}: ${detail}`);
}

/** Adds a warning to a test that has been reported. */
export function warnOfTest(run: Run, test: Test, suspicion: Suspicion): Warning {
  const warning = warningOf(test, suspicion);
  run.events.emit({ kind: 'warning', id: idOf(test), warning });
  return warning;
}
