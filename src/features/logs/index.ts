import {
  idOf,
  isEachHook,
  type Hook,
  type Runnable,
  type Suite,
  type Test,
} from '../../adapters/mocha/mocha-internals.js';
import { observed } from '../../observe/attempt.js';
import { attemptOf, scopes } from '../../observe/scope.js';
import { spelled } from '../../options/advice.js';
import { OPTIONS } from '../../options/options.js';
import { clip } from '../../platform/graphemes.js';
import { guarded } from '../../platform/guard.js';
import { withoutStyles } from '../../platform/safe-text.js';
import { tapQueued, tapStreams } from '../../platform/streams.js';
import type { Block } from '../../report/explanation.js';
import { counted, dim, indented, span } from '../../report/spans.js';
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
    if (!run.isExplained || options.logs === 'untouched') return;
    const isHidden = run.isReported && options.logs === 'failed';
    const blocksOf = (printed: Log | undefined, owner: string): Block[] =>
      printed && (printed.isCut || withoutStyles(printed.text()).trim())
        ? [logBlock(printed, owner, options.maxDiffSize)]
        : [];
    /** The log of a test with its `beforeEach` and `afterEach` hooks, or of another hook. It starts empty. */
    let log: Log | undefined;
    let isOpen = false;
    /** The test that has just failed, while its `afterEach` hooks run. What they print passes through. */
    let failed: Test | undefined;
    /** What the `before` hooks of the running suites printed. It is shown once, with a suite's first failure. */
    let setups: { hook: Hook; printed: Log }[] = [];

    function open(): void {
      close();
      isOpen = true;
    }

    function close(): void {
      tapQueued();
      if (failed)
        for (const block of blocksOf(log, 'its afterEach hooks'))
          run.events.emit({ kind: 'postscript', id: idOf(failed), block });
      log?.discard();
      log = failed = undefined;
      isOpen = false;
    }

    const outerTap = tapStreams(
      guarded((chunk, hasWaited) => {
        // What an earlier test prints late is not this test's.
        const isLate = !hasWaited && (!observed.running || attemptOf(scopes.current())?.phase === 'ended');
        if (!isOpen || isLate) return false;
        (log ??= new Log(isHidden && !failed)).add(chunk);
        return isHidden && !failed;
      }),
    );

    moments.attemptIsPrepared.on(open);
    moments.hookStarts.on((hook) => {
      if (!isEachHook(hook)) open();
    });
    moments.hookPasses.on((hook) => {
      if (!hook.parent?._beforeAll.includes(hook)) return;
      tapQueued();
      if (log) setups.push({ hook, printed: log });
      close();
    });
    moments.suiteEnds.on((suite: Suite) => (setups = setups.filter(({ hook }) => hook.parent !== suite)));
    moments.logsAreWanted.on((runnable, blocks) => {
      tapQueued();
      for (const { hook, printed } of setups) blocks.push(...blocksOf(printed, setupName(hook)));
      blocks.push(...blocksOf(log, printerOf(runnable, failed)));
    });
    moments.testEnds.on(({ state, test, attempt }) => {
      if (state !== 'failed') return;
      setups = [];
      close();
      if (attempt) [failed, isOpen] = [test, true];
    });
    moments.testIsRetried.on(close);
    moments.hookFails.on(({ type }) => {
      if (type !== 'hook') return;
      setups = [];
      close();
    });

    run.atFinish('gather', () => {
      tapQueued();
      tapStreams(outerTap);
      if (isHidden && run.isCutShort && !failed) log?.reveal();
      close();
    });
  },
};

const setupName = ({ parent }: Hook): string =>
  parent?.root ? 'a root before hook' : `the before hook of "${parent?.title}"`;

function printerOf(runnable: Runnable, failed: Test | undefined): string {
  if (failed) return 'the afterEach hooks';
  if (runnable.type === 'test') return 'this test';
  return isEachHook(runnable) ? 'the test and its hooks' : 'this hook';
}

function logBlock(log: Log, owner: string, maxDiffSize: number): Block {
  const scale = maxDiffSize === 0 ? Infinity : maxDiffSize / OPTIONS.maxDiffSize.initial;
  const all = log.text().trimEnd().split(/\r?\n/);
  const shown = all.slice(-Math.max(MIN_LINES, Math.round(MAX_LINES * scale)));
  const lines = shown.map((text) => [
    span('styled', clip(text.replaceAll('\t', '  '), MAX_WIDTH * Math.max(scale, 1))),
  ]);
  const rest = all.length - shown.length;
  const cut = log.isCut ? 'many earlier lines' : rest > 0 && counted(rest, 'earlier line');
  const advice = rest > 0 ? `; ${spelled('maxDiffSize', 0)} shows more` : '';
  const body = indented('  ', cut ? [[dim(`… ${cut}${advice}`)], ...lines] : lines);
  return { kind: 'text', lines: [[dim(`printed by ${owner}`)], ...body], isLog: true };
}
