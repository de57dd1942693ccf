import { testsIn } from '../../adapters/mocha/mocha-internals.js';
import type { Run } from '../../adapters/mocha/run.js';
import {
  hasRootHooksFromSpecs,
  isFromCommand,
  passesFilter,
  type TestChoice,
} from '../../adapters/mocha/selection.js';
import { idFor } from '../../adapters/mocha/written-tests.js';
import { started } from '../../platform/arguments.js';
import { onDemand } from '../../platform/modules.js';
import { reportPath } from '../../platform/paths.js';
import type { Feature } from '../feature.js';

declare module '../../report/events.js' {
  interface RunEvents {
    /** The ids of the `rerun` option that one process has tests for. */
    'ids-found': { ids: string[] };
  }
}

const commands = onDemand<typeof import('./commands.js')>('#rerun');

/** Gives tests their ids and failures their commands, and runs the tests that the `rerun` option names. */
export const rerun: Feature = {
  inEvery(run) {
    const { moments, options, runner } = run;
    if (!runner.isParallelMode())
      moments.testIsRecorded.on((result, test) => {
        if (options.json || result.failure) result.id = run.written.idOf(test);
      });
    if (!options.rerun) return;
    const ids = new Set(options.rerun.split('+'));
    moments.testsAreCollected.on((choice) => select(run, choice, ids));
    if (!run.isWorker) failUnlessFound(run, ids);
  },
  inReporter(run) {
    // We look for the hooks at the start, since Mocha forgets a suite's hooks when the suite ends.
    let hasSharedHooks = false;
    run.moments.runStarts.on(() => (hasSharedHooks = hasRootHooksFromSpecs(run)));
    run.moments.reportIsComplete.on((report) => {
      const hasFailures = report.hookFailures.length > 0 || report.tests.some(({ failure }) => failure);
      if (hasFailures && isFromCommand(run)) commands().addCommands(report, run, started, hasSharedHooks);
    });
  },
};

/** Runs the tests that are named, and those tests of a named suite that pass the run's filter. */
function select(run: Run, choice: TestChoice, wanted: Set<string>): void {
  const found = new Set<string>();
  const tests = testsIn(run.root).filter((test) => {
    const [file, titlePath] = [reportPath(test.file ?? ''), test.titlePath()];
    const suites = passesFilter(run, test) ? titlePath.map((_, depth) => titlePath.slice(0, depth)) : [];
    const ids = [run.written.idOf(test), ...suites.map((titles) => idFor(file, titles))];
    const named = ids.filter((id) => wanted.has(id));
    for (const id of named) found.add(id);
    return named.length > 0;
  });
  choice.runOnly(tests);
  run.events.emit({ kind: 'ids-found', ids: [...found] });
}

function failUnlessFound(run: Run, ids: Set<string>): void {
  let missing: string[] | undefined;
  run.events.on((event) => {
    if (event.kind === 'ids-found') missing = (missing ?? [...ids]).filter((id) => !event.ids.includes(id));
  });
  run.atFinish('settle', () => {
    // A failure may have kept a worker from looking.
    if (run.isCutShort || (run.runner.isParallelMode() && run.runner.failures > 0)) return;
    if (!missing) run.fault('all tests ran, since rerun needs --require mocha-lucid/hooks here');
    else if (missing.length > 0)
      run.fault(`no test has the id ${missing.join(' or ')}; its title or file may have changed`);
  });
}
