import { attached } from '../../adapters/chai/attach.js';
import { complain } from '../../platform/host.js';
import { reportPath } from '../../platform/paths.js';
import { sourceOf } from '../../stacks/source-files.js';
import type { Feature } from '../feature.js';

declare module '../../report/events.js' {
  interface RunEvents {
    /** The tests of a run made no assertion that we saw. `bundle` is a spec that holds a Chai of its own. */
    'nothing-counted': { lacksChai: boolean; bundle?: string };
    'something-counted': {};
  }
}

/** Chai's code names this setting, and no minifier renames it. */
const MARK_OF_CHAI = 'proxyExcludedKeys';

/** Says why a run could count nothing, so that `strict` is never silently idle. */
export const nothingCounted: Feature = {
  inTests(run) {
    run.atFinish('gather', () => {
      if (run.checks.progress > 0) return run.events.emit({ kind: 'something-counted' });
      const bundle = run.specs.find((spec) => sourceOf(spec)?.text.includes(MARK_OF_CHAI));
      run.events.emit({ kind: 'nothing-counted', lacksChai: attached.size === 0, bundle });
    });
  },

  inMain(run) {
    let [lacksChai, isExplained] = [false, false];
    let bundle: string | undefined;
    run.events.on((event) => {
      if (event.kind === 'nothing-counted')
        [lacksChai, bundle] = [lacksChai || event.lacksChai, bundle ?? event.bundle];
      isExplained ||=
        event.kind === 'something-counted' ||
        (event.kind === 'warning' && event.warning.kind === 'uncounted');
    });
    run.atFinish('settle', () => {
      if (bundle)
        complain(
          `${reportPath(bundle)} holds its own Chai, which is not counted: keep chai out of the bundle`,
        );
      else if (lacksChai && !isExplained)
        complain(
          'Chai was not found from this project, so nothing is counted: install chai, or call attach(chai)',
        );
    });
  },

  inReporter({ moments, mochaOptions, options }) {
    moments.reportIsComplete.on(({ counted, stats }) => {
      if (counted || mochaOptions.dryRun || stats.passes === 0) return;
      const effect = options.noAssertions === 'fail' ? ', and strict checks nothing' : '';
      complain(`without the hooks, nothing is counted${effect}: require mocha-lucid/hooks`);
    });
  },
};
