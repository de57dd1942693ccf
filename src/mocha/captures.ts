import { reasonOf, textOf } from '../platform/errors.js';
import { host } from '../platform/host.js';
import { load } from '../platform/load.js';
import { withoutFrames, withoutOwnFrames } from '../platform/own-frames.js';
import type { CaptureSubject, PageState } from '../report/events.js';
import { titleText } from '../report/spans.js';
import { idOf, type Runnable } from './internals.js';
import type { Run } from './run.js';

const captured = new WeakSet<Runnable>();

export function recordPages(run: Run, subject: CaptureSubject, pages: PageState[]): void {
  const isHidden = (frame: string): boolean =>
    run.options.hideFunctionsFrom.some((name) => frame.replaceAll('\\', '/').includes(`/${name}:`));
  const stack = withoutFrames(subject.stack, isHidden);
  for (const page of pages) run.emit({ kind: 'page', subject: { ...subject, stack }, page });
}

function subjectOf(runnable: Runnable, error: unknown): CaptureSubject {
  const stack = error ? withoutOwnFrames(textOf(error, 'stack') ?? reasonOf(error)) : '';
  return { id: idOf(runnable), description: titleText(runnable.titlePath()), stack, failed: Boolean(error) };
}

/** Captures for a test or hook whose result is known, unless that was done. */
export async function captureOnce(run: Run, runnable: Runnable, error: unknown): Promise<void> {
  if (captured.has(runnable)) return;
  captured.add(runnable);
  recordPages(run, subjectOf(runnable, error), await load('#capture').takePages());
}

/** Captures the pages at each failure, and holds Mocha back meanwhile, so that no hook cleans them first. */
export function startCaptures(run: Run): void {
  const { runner, options } = run;
  const taken = new Map<Runnable, PageState[]>();
  let ofHook: Promise<void> | undefined;
  run.emit({ kind: 'captures-on' });

  run.afterTest = (test, error) => {
    const isRetried = Boolean(error) && test.currentRetry() < test.retries();
    if (test.pending || isRetried || !(error || options.includePassed)) return undefined;
    captured.add(test);
    return load('#capture')
      .takePages()
      .then((pages) => void taken.set(test, pages));
  };
  // Only now does the report have the test that the pages belong to.
  const onResult = (runnable: Runnable, error: unknown): void => {
    if (runnable.type === 'hook') ofHook = captureOnce(run, runnable, error);
    const pages = taken.get(runnable);
    if (pages && taken.delete(runnable)) recordPages(run, subjectOf(runnable, error), pages);
  };
  runner.on('pass', onResult).on('fail', onResult);

  const runHooks = runner.hook.bind(runner);
  runner.hook = (kind, done) =>
    runHooks(kind, (...args) => {
      const delay = ofHook;
      ofHook = undefined;
      if (delay) void delay.then(() => host.nextTick(done, ...args));
      else done(...args);
    });
}
