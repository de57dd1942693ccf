import type { Runnable } from '../../adapters/mocha/mocha-internals.js';
import type { Run } from '../../adapters/mocha/run.js';
import { wantsFiles } from '../../options/file-outputs.js';
import { host, now } from '../../platform/host.js';
import { reportPath } from '../../platform/paths.js';
import { folderInRepository } from '../../platform/repository.js';
import type { SuiteTime } from '../../report/report.js';
import type { Feature } from '../feature.js';
import { timeHooks } from './hook-times.js';

/** Records the circumstances of a run: when each suite ran, how long hooks took, in which folder, and whether tests were executed. */
export const timing: Feature = {
  inReporter(run) {
    if (!run.runner.isParallelMode()) time(run);
    run.moments.reportIsComplete.on((report) => {
      if (run.mochaOptions.dryRun) report.dryRun = true;
      if (run.options.slowest > 0) report.slowest = run.options.slowest;
      if (run.options.json || run.mochaOptions.lucidPart) report.folder = folderInRepository();
    });
  },
  inTests: (run) => run.isWorker && run.isExplained && time(run),
};

function time(run: Run): void {
  timeSuites(run);
  timeHooks(run);
}

/**
 * Times the suites that have results, so that their durations add up to the run's. The time before a result counts
 * for the suite of that result. So does the time after it, until another suite starts.
 */
function timeSuites(run: Run): void {
  const { moments, options } = run;
  if (!wantsFiles(options) && !run.mochaOptions.lucidPart) return;
  const suites: SuiteTime[] = [];
  const epoch = host.Date.now() - now();
  let latest: { runnable: Runnable; time: SuiteTime } | undefined;
  let since = now();
  /** True from the start of a suite to its first result, while its own and its parents' `before` hooks run. */
  let isSettingUp = true;

  function charge(): void {
    const until = now();
    if (latest) latest.time.duration += until - since;
    since = until;
  }
  function onResult(runnable: Runnable): void {
    // The files are compared too, since the root suite holds the tests of many files.
    if (!latest || latest.runnable.parent !== runnable.parent || latest.runnable.file !== runnable.file) {
      const [titlePath, file] = [runnable.titlePath().slice(0, -1), reportPath(runnable.file ?? '')];
      latest = {
        runnable,
        time: { titlePath, file, start: new host.Date(epoch + since).toISOString(), duration: 0 },
      };
      suites.push(latest.time);
    }
    isSettingUp = false;
    charge();
  }

  moments.runStarts.on(() => (since = now()));
  moments.testEnds.on(({ test }) => onResult(test));
  moments.hookFails.on(onResult);
  moments.suiteStarts.on(() => {
    if (!isSettingUp) charge();
    isSettingUp = true;
  });
  moments.suiteEnds.on(() => isSettingUp || charge());
  run.atFinish('gather', () => {
    charge();
    for (const suite of suites) suite.duration = Math.round(suite.duration);
    run.events.emit({ kind: 'suite-times', suites });
  });
}
