import { isEachHook, type Runnable } from '../../adapters/mocha/mocha-internals.js';
import { observed } from '../../observe/attempt.js';
import { attemptOf, scopes } from '../../observe/scope.js';
import { spelled } from '../../options/advice.js';
import { OPTIONS } from '../../options/table.js';
import { clip } from '../../platform/graphemes.js';
import { guarded } from '../../platform/guard.js';
import { tapQueued, tapStreams } from '../../platform/streams.js';
import type { Block } from '../../report/explanation.js';
import { counted, dim, indented, span, textBlock } from '../../report/spans.js';
import type { Feature } from '../feature.js';
import { Log } from './log.js';

/** The lines of a log that are shown, and the characters of each. `maxDiffSize` scales both from its usual value. */
const MAX_LINES = 20;
const MAX_WIDTH = 200;
const MIN_LINES = 4;

/** Keeps what each test and hook prints, and shows it with its failure. */
export const logs: Feature = {
  inTests(run) {
    const { moments, options } = run;
    if (!run.isReported || options.logs === 'untouched') return;
    const isHidden = options.logs === 'failed';
    /** The log of a test with its `beforeEach` and `afterEach` hooks, or of another hook. It starts empty. */
    let log: Log | undefined;
    let isOpen = false;

    function open(): void {
      close();
      isOpen = true;
    }

    function close(): void {
      tapQueued();
      log?.discard();
      log = undefined;
      isOpen = false;
    }

    const outerTap = tapStreams(
      guarded((chunk, hasWaited) => {
        // What an earlier test prints late is not this test's.
        const isLate = !hasWaited && (!observed.running || attemptOf(scopes.current())?.phase === 'ended');
        if (!isOpen || isLate) return false;
        (log ??= new Log(isHidden)).add(chunk);
        return isHidden;
      }),
    );

    moments.attemptIsPrepared.on(open);
    moments.hookStarts.on((hook) => {
      if (!isEachHook(hook)) open();
    });
    moments.failureIsExplained.on((failure, _thrown, runnable) => {
      tapQueued();
      if (log) failure.explanation.push(logBlock(log, printerOf(runnable), options.maxDiffSize));
    });
    // After a failure, what the remaining hooks print passes through.
    moments.testEnds.on(({ state }) => state === 'failed' && close());
    moments.testIsRetried.on(close);
    moments.hookFails.on(({ type }) => type === 'hook' && close());

    run.atFinish('gather', () => {
      tapQueued();
      tapStreams(outerTap);
      if (isHidden && run.isCutShort) log?.reveal();
      close();
    });
  },
};

function printerOf(runnable: Runnable): string {
  if (runnable.type === 'test') return 'this test';
  return isEachHook(runnable) ? 'the test and its hooks' : 'this hook';
}

function logBlock(log: Log, owner: string, maxDiffSize: number): Block {
  const scale = maxDiffSize === 0 ? Infinity : maxDiffSize / OPTIONS.maxDiffSize.initial;
  const all = log
    .text()
    .replace(/\r?\n$/, '')
    .split(/\r?\n/);
  const shown = all.slice(-Math.max(MIN_LINES, Math.round(MAX_LINES * scale)));
  const lines = shown.map((text) => [
    span('styled', clip(text.replaceAll('\t', '  '), MAX_WIDTH * Math.max(scale, 1))),
  ]);
  const rest = all.length - shown.length;
  const cut = log.isCut ? 'many earlier lines' : rest > 0 && counted(rest, 'earlier line');
  const advice = rest > 0 ? `; ${spelled('maxDiffSize', 0)} shows more` : '';
  return textBlock(
    dim(`printed by ${owner}`),
    ...indented('  ', cut ? [[dim(`… ${cut}${advice}`)], ...lines] : lines),
  );
}
