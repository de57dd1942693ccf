import type { Runnable } from '../../adapters/mocha/mocha-internals.js';
import type { Timeout } from '../../adapters/mocha/run-moments.js';
import { explainInstead } from '../../adapters/mocha/stand-ins.js';
import { fakeTimers } from '../../adapters/node/fake-clock.js';
import { activeResources, openWork, type OpenWork } from '../../adapters/node/open-work.js';
import type { Origins } from '../../adapters/node/origins.js';
import { evidenceFor } from '../../explain/evidence.js';
import type { KeptError } from '../../observe/kept-error.js';
import { currentResource } from '../../platform/async-resources.js';
import { clip } from '../../platform/graphemes.js';
import { firstLine } from '../../platform/safe-reads.js';
import type { Block } from '../../report/explanation.js';
import { counted, dim, line, span, textBlock, timeText } from '../../report/spans.js';
import { listLines, placesOf, workText } from './work-lines.js';

/** How far a test or hook has come. */
export interface Progress {
  /** When the test's first `beforeEach` hook started. */
  preparedAt: number;
  /** How many of its assertions failed. */
  failed: number;
  /** The last error of the test or hook, if that error never reached Mocha. */
  lost: KeptError | undefined;
}

/** The most characters that name the work in a timeout's cause. */
const MAX_CAUSE = 300;

const listBlocks = (heading: string, texts: string[]): Block[] =>
  texts.length > 0 ? [textBlock(dim(heading), ...listLines(texts))] : [];

/** Mocha drops what a test does after its timeout, so we cannot tell whether it would have passed. */
export const endedBlock = (milliseconds: number): Block =>
  textBlock(`it did end, by passing or failing, ${timeText(milliseconds)} after its start`);

/** An error that never reached Mocha, which is reported in place of the timeout that followed, with these notes. */
export interface LostError {
  error: unknown;
  notes: Block[];
}

/** Looks at the process as a test or hook times out. The findings become evidence, unless a lost error is to blame. */
export function diagnoseTimeout(
  timeout: Timeout,
  progress: Progress,
  origins: Origins | undefined,
): LostError | undefined {
  const { runnable, scope, limit, hasEnded } = timeout;
  const passed =
    scope.kind === 'attempt'
      ? scope.assertions + scope.otherAssertions - progress.failed - (scope.pending?.size ?? 0)
      : 0;
  const timedOut = line(
    'timed out after ',
    span('value', timeText(limit)),
    passed > 0 ? `, with ${counted(passed, 'assertion')} passed` : '',
  );
  if (hasEnded) {
    evidenceFor(timeout.error).timeout = {
      cause: 'in code that never let the timer fire',
      blocks: [textBlock(timedOut), endedBlock(runnable.duration ?? limit)],
      isWaiting: false,
    };
    return undefined;
  }

  const { awaited, idle } = sortWork(timeout, progress);
  const clock = clockTexts();
  const pending = [...clock, ...awaited.map((each) => workText(each, origins, scope))];
  const waiting = listBlocks('still waiting for', pending);
  const { lost } = progress;
  // With work pending, one caught error may be harmless. Several mean that the test polls for that assertion.
  if (lost && (pending.length === 0 || progress.failed > 1)) {
    const { error } = lost;
    explainInstead(timeout.error, error);
    const remark = textBlock(line(`this error never reached Mocha, and the ${runnable.type} `, timedOut));
    return { error, notes: [remark, ...waiting] };
  }
  const open = idle.map((each) => workText(each, origins, scope));
  // File operations, DNS lookups and immediates have no known starter.
  const mayEnd = open.length > 0 || activeResources().some((name) => /Req|Immediate/.test(name));
  const names = [...clock, ...(pending.length > 0 ? awaited : idle).map(({ text }) => text)];
  const named = clip([...new Set(names)].join(' and '), MAX_CAUSE);
  const nothing = mayEnd ? 'with nothing known to be pending' : 'with nothing pending';
  const idleness = named ? `with ${named} open` : nothing;
  const on =
    (pending.length > 0 ? `waiting for ${named}` : idleness) +
    (lost ? `, after the error ${firstLine(lost.message)}` : '');
  const blocks = [
    textBlock(timedOut),
    ...(pending.length > 0 ? waiting : idleBlocks(runnable, open, mayEnd)),
    ...listBlocks('this error came last, and never reached Mocha', lost ? [firstLine(lost.message)] : []),
    ...listBlocks('it waits at', [...new Set(placesOf(origins?.waitsOf(scope) ?? []))]),
  ];
  evidenceFor(timeout.error).timeout = { cause: on, blocks, isWaiting: true };
  return undefined;
}

/** Splits open work into what the test or hook may be waiting for, and what it has only opened. */
function sortWork(
  { runnable, scope }: Timeout,
  { preparedAt }: Progress,
): Record<'awaited' | 'idle', OpenWork[]> {
  const all = openWork().filter(({ resource }) => resource !== runnable.timer);
  const own = all.filter(({ work }) => work.starter === scope);
  const ofItsHooks = all.filter(
    ({ work }) => scope.kind === 'attempt' && work.starter?.kind === 'hook' && work.startedAt >= preparedAt,
  );
  // A request or a child process says more than its sockets and pipes, so those are listed only without it.
  // Work that does not keep the process alive, such as a library's idle timer, is listed only if it is a task.
  const awaitedIn = (some: OpenWork[]): OpenWork[] => {
    const minor = some.some(({ role }) => role === 'task') ? ['timer'] : ['timer', 'channel'];
    return some.filter(({ role, holdsProcess }) => role === 'task' || (holdsProcess && minor.includes(role)));
  };
  const candidates = [
    awaitedIn(own),
    all.filter(({ role }) => role === 'closing' && scope.kind === 'hook'),
    awaitedIn(ofItsHooks),
  ];
  const awaited = candidates.find(({ length }) => length > 0) ?? [];
  return { awaited, idle: own.filter(({ role, holdsProcess }) => holdsProcess || role === 'timer') };
}

function idleBlocks(runnable: Runnable, open: string[], mayEnd: boolean): Block[] {
  const state = runnable.async ? 'done() had not been called' : 'its promise had not settled';
  return [
    textBlock(mayEnd ? state : `${state}, and nothing that it started is pending`),
    ...listBlocks('it has open', open),
  ];
}

function clockTexts(): string[] {
  const [next, ...later] = fakeTimers() ?? [];
  if (next === undefined) return [];
  const timers = later.length > 0 ? `the next of its ${later.length + 1} timers` : 'its timer';
  return [`the fake clock to be moved: ${timers} is due in ${timeText(next)}`];
}

/** For an uncaught error in a callback, names the line that started the timer or request behind that callback. */
export function originBlocks(origins: Origins | undefined): Block[] {
  const [place] = placesOf(origins?.of(currentResource()) ?? []);
  return place ? [textBlock(line('it comes from work that was started at ', span('pending', place)))] : [];
}
