import type { Run } from '../../adapters/mocha/run.js';
import { hasRootHooksFromSpecs, isFromCommand } from '../../adapters/mocha/selection.js';
import { started } from '../../platform/arguments.js';
import { onDemand } from '../../platform/modules.js';
import type { Feature } from '../feature.js';

const commands = onDemand<typeof import('./commands.js')>('#rerun');

/** Adds the `rerun` and `accept` commands to failures, and runs the test that the `rerun` option names. */
export const rerun: Feature = {
  inReporter(run) {
    const { moments, options } = run;
    // We look for the hooks at the start, since Mocha forgets a suite's hooks when the suite ends.
    let hasSharedHooks = false;
    moments.runStarts.on(() => (hasSharedHooks = hasRootHooksFromSpecs(run)));
    moments.reportIsComplete.on((report) => {
      const hasFailures = report.hookFailures.length > 0 || report.tests.some(({ failure }) => failure);
      if (hasFailures && isFromCommand(run)) commands().addCommands(report, { run, started, hasSharedHooks });
    });
    if (!options.rerun) return;
    if (!run.runner.isParallelMode()) select(run);
    run.atFinish('settle', () => {
      if (run.runner.stats.tests + run.runner.stats.failures > 0) return;
      const reason = `no test has the id ${options.rerun}; its title or file may have changed`;
      run.events.emit({ kind: 'incomplete', reason });
      run.fault(reason);
    });
  },
  inTests: (run) => run.isWorker && run.options.rerun && select(run),
};

/** Selects the tests as the run starts. By then, `--delay` has passed and `.only` has been applied. */
const select = (run: Run): void => run.moments.runStarts.on(() => commands().selectById(run));
