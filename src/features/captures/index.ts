import { idOf, type Runnable } from '../../adapters/mocha/mocha-internals.js';
import type { Run } from '../../adapters/mocha/run.js';
import { onDemand } from '../../platform/modules.js';
import { withoutOwnFrames } from '../../platform/own-frames.js';
import { processState } from '../../platform/process-state.js';
import { reasonOf, textOf } from '../../platform/safe-reads.js';
import { withFilePaths } from '../../platform/stack-text.js';
import { emptyReport } from '../../report/collector.js';
import type { CaptureSubject } from '../../report/events.js';
import type { Report } from '../../report/report.js';
import { titleText } from '../../report/spans.js';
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

const capturing = onDemand<typeof import('./capturing.js')>('#captures');
const saving = onDemand<typeof import('./saving.js')>('#capture-writing');

const captured = new WeakSet<Runnable>();

export function recordPages({ options, events }: Run, subject: CaptureSubject, pages: PageState[]): void {
  const stack = capturing().withoutHiddenFrames(withFilePaths(subject.stack), options.hideFunctionsFrom);
  for (const page of pages) events.emit({ kind: 'page', subject: { ...subject, stack }, page });
}

function subjectOf(runnable: Runnable, error: unknown): CaptureSubject {
  const stack = error ? withoutOwnFrames(textOf(error, 'stack') ?? reasonOf(error)) : '';
  return { id: idOf(runnable), description: titleText(runnable.titlePath()), stack, failed: Boolean(error) };
}

/** Captures the pages for a test or hook whose result is known, unless that was done. */
export async function captureOnce(run: Run, runnable: Runnable, error: unknown): Promise<void> {
  if (captured.has(runnable)) return;
  captured.add(runnable);
  recordPages(run, subjectOf(runnable, error), await capturing().takePages());
}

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
      captured.add(test);
      const taking = capturing().takePages();
      run.waitFor(taking.then((pages) => taken.set(test, pages)));
    });
    // The pages are sent only now, since the report must have their test first.
    moments.testEnds.on(({ test, thrown }) => {
      const pages = taken.get(test);
      if (pages && taken.delete(test)) recordPages(run, subjectOf(test, thrown), pages);
    });
    moments.hookFails.on((hook, thrown) => {
      if (isOn() && hook.type === 'hook') run.waitFor(captureOnce(run, hook, thrown));
    });
  },

  inMain(run) {
    const { events, options } = run;
    let store: CaptureStore | undefined;
    const writeIndex = (report: Report): string[] =>
      store ? saving().writeIndexPage(report, store, options.summaryTemplate) : [];

    events.on((event) => {
      if (event.kind !== 'captures-on' && event.kind !== 'page') return;
      store ??= new (saving().CaptureStore)(options);
      if (event.kind === 'captures-on') return;
      events.emit({
        kind: 'capture',
        subject: event.subject,
        capture: store.save(event.subject, event.page),
      });
    });
    if (run.isReported) run.moments.reportIsSaved.on((report, faults) => faults.push(...writeIndex(report)));
    // Under another reporter, the page shows the captures alone.
    run.atFinish('settle', () => {
      if (!run.isReported)
        for (const fault of writeIndex({ ...emptyReport(), captures: store?.saved })) run.fault(fault);
    });
  },
};
