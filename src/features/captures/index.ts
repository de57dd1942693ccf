import type { Runnable } from '../../adapters/mocha/mocha-internals.js';
import { onDemand } from '../../platform/modules.js';
import { processState } from '../../platform/process-state.js';
import { emptyReport } from '../../report/collector.js';
import type { Report } from '../../report/report.js';
import type { Feature } from '../feature.js';
import type { CaptureStore } from './capture-store.js';
import type { PageState, WatchedPage } from './take.js';

declare module '../../platform/process-state.js' {
  interface ProcessState {
    /** Present once `watchPage` has been called. */
    watchedPages?: Set<WatchedPage>;
    /** The page that the tests themselves run in. */
    ownPage?: WatchedPage;
  }
}

declare module '../../report/events.js' {
  interface RunEvents {
    'captures-on': {};
    page: { subject: CaptureSubject; page: PageState };
  }
}

const capturing = onDemand<typeof import('./take.js')>('#captures');
const saving = onDemand<typeof import('./capture-store.js')>('#capture-writing');

/** Captures the pages at each failure. Mocha waits meanwhile, so that no hook cleans them first. */
export const captures: Feature = {
  inTests(run) {
    const { moments, options } = run;
    const isOn = (): boolean => options.captures || processState.watchedPages !== undefined;
    const taken = new Map<Runnable, PageState[]>();
    if (isOn()) run.events.emit({ kind: 'captures-on' });

    moments.attemptEnds.on(({ test, error }) => {
      const isRetried = Boolean(error) && test.currentRetry() < test.retries();
      if (!isOn() || test.pending || isRetried || !(error || options.includePassed)) return;
      const { captured, takePages } = capturing();
      captured.add(test);
      run.waitFor(takePages().then((pages) => taken.set(test, pages)));
    });
    // The pages are sent only now, since the report must have their test first.
    moments.testEnds.on(({ test, thrown }) => {
      const pages = taken.get(test);
      if (pages && taken.delete(test)) capturing().recordFor(run, test, thrown, pages);
    });
    moments.hookFails.on((hook, thrown) => {
      if (isOn() && hook.type === 'hook') run.waitFor(capturing().captureOnce(run, hook, thrown));
    });
  },

  inMain(run) {
    const { events, options } = run;
    let store: CaptureStore | undefined;
    const writeIndex = (report: Report): string[] => store?.writeIndex(report) ?? [];

    events.on((event) => {
      if (event.kind !== 'captures-on' && event.kind !== 'page') return;
      store ??= new (saving().CaptureStore)(options);
      if (event.kind === 'captures-on') return;
      const { subject, page } = event;
      events.emit({ kind: 'capture', subject, capture: store.save(subject, page) });
    });
    if (run.isReported) run.moments.reportIsSaved.on((report, faults) => faults.push(...writeIndex(report)));
    // Under another reporter, the page shows the captures alone.
    run.atFinish('settle', () => {
      if (!run.isReported)
        for (const fault of writeIndex({ ...emptyReport(), captures: store?.saved })) run.fault(fault);
    });
  },
};
