import { attemptOf, scopes } from '../../observe/scope.js';
import { clip } from '../../platform/graphemes.js';
import { tapStreams } from '../../platform/streams.js';
import type { Block } from '../../report/explanation.js';
import { counted, dim, indented, span, textBlock } from '../../report/spans.js';
import type { Feature } from '../feature.js';
import { Log } from './log.js';

/** The lines of a log that are shown at the usual `maxDiffSize`, and the characters of each. */
const [USUAL_SIZE, MAX_LINES, MAX_WIDTH] = [8192, 20, 200];

/** Keeps what each test and hook prints, and shows it with its failure. */
export const logs: Feature = {
  inTests(run) {
    const { moments, options, runner } = run;
    if (!run.isReported || options.logs === 'untouched') return;
    const isHidden = options.logs === 'failed';
    let log: Log | undefined;
    let isOpen = false;
    /** True from a test's first `beforeEach` hook to its result. */
    let isInTest = false;

    function restart(opens: boolean): void {
      log?.discard();
      [log, isOpen] = [undefined, opens];
    }

    const outerTap = tapStreams((chunk) => {
      // What an earlier test prints late is not this test's.
      if (!isOpen || attemptOf(scopes.current())?.phase === 'ended') return false;
      (log ??= new Log(isHidden)).add(chunk);
      return isHidden;
    });

    moments.attemptIsPrepared.on(() => restart((isInTest = true)));
    // The `afterEach` hooks of a failed test run after its report is made, so their output is never hidden.
    moments.hookStarts.on(() => isInTest || restart(!isHidden || runner.test?.state !== 'failed'));
    moments.hookPasses.on(() => isInTest || restart(false));
    moments.failureIsExplained.on((failure, _thrown, runnable) => {
      if (log) failure.explanation.push(logBlock(log, runnable.type ?? 'test', options.maxDiffSize));
    });
    for (const moment of [moments.testEnds, moments.testIsRetried, moments.hookFails])
      moment.on(() => run.isCutShort || restart((isInTest = false)));

    run.atFinish('gather', () => {
      tapStreams(outerTap);
      if (isHidden && run.isCutShort) log?.reveal();
      restart(false);
    });
  },
};

function logBlock(log: Log, owner: string, maxDiffSize: number): Block {
  const scale = maxDiffSize === 0 ? Infinity : Math.max(maxDiffSize / USUAL_SIZE, 0.2);
  const all = log
    .text()
    .replace(/\r?\n$/, '')
    .split(/\r?\n/);
  const shown = all.slice(-Math.round(MAX_LINES * scale));
  const lines = shown.map((text) => [
    span('styled', clip(text.replaceAll('\t', '  '), MAX_WIDTH * Math.max(scale, 1))),
  ]);
  const rest = all.length - shown.length;
  const cut = log.isCut ? 'many earlier lines' : rest > 0 && counted(rest, 'earlier line');
  const advice = rest > 0 ? '; -O maxDiffSize=0 shows more' : '';
  return textBlock(
    dim(`printed by this ${owner}`),
    ...indented('  ', cut ? [[dim(`… ${cut}${advice}`)], ...lines] : lines),
  );
}
