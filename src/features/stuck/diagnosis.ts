import type { Timeout } from '../../adapters/mocha/run-moments.js';
import { hasOtherRequests, openWork, type OpenWork } from '../../adapters/node/describe-work.js';
import { fakeTimers } from '../../adapters/node/fake-clock.js';
import { Origins } from '../../adapters/node/origins.js';
import { titlePathOf } from '../../observe/scope.js';
import { currentResource } from '../../platform/async-resources.js';
import { clip } from '../../platform/graphemes.js';
import { groupBy } from '../../platform/group-by.js';
import type { Site } from '../../platform/site.js';
import { plainLines } from '../../render/plain.js';
import type { Block, Failure, Line } from '../../report/explanation.js';
import {
  counted,
  dim,
  indented,
  line,
  locationText,
  shortList,
  span,
  textBlock,
  timeText,
  titleText,
} from '../../report/spans.js';
import { locate } from '../../stacks/locate.js';

export { Origins } from '../../adapters/node/origins.js';

/** How far a test or hook has come. */
export interface Progress {
  /** How many of its assertions failed. */
  failed: number;
  /** The error that it met last, if that never reached Mocha. */
  lost: { error: unknown } | undefined;
}

/** The most entries of a list. */
const MAX_LISTED = 6;

/** The most characters of a command or a URL. */
const MAX_TEXT = 200;

/** A process that only waits for timers of less than this ends by itself soon enough. */
const SHORT_WAIT_MS = 10_000;

/** Indented lines, each once, with how often it came. */
function listLines(texts: string[]): Line[] {
  const groups = [...groupBy(texts, (text) => text)];
  const render = ([text, all]: [string, string[]]): Line =>
    line(text, all.length > 1 ? dim(` (${all.length} times)`) : '');
  return indented(
    '  ',
    shortList(groups, MAX_LISTED, render, (rest) => [dim(rest)]),
  );
}

const listBlocks = (heading: string, texts: string[]): Block[] =>
  texts.length > 0 ? [textBlock(dim(heading), ...listLines(texts))] : [];

const placesOf = (sites: Site[]): string[] => sites.flatMap((site) => locate(site) ?? []).map(locationText);

function workText({ text, resource }: OpenWork, origins: Origins | undefined): string {
  const [place] = placesOf(origins?.of(resource) ?? []);
  return clip(text, MAX_TEXT) + (place ? `, by ${place}` : '');
}

/** Looks at the process as a test or hook times out. Returns the function that adds the findings to its failure. */
export function diagnoseTimeout(
  timeout: Timeout,
  progress: Progress,
  origins: Origins | undefined,
): (failure: Failure) => void {
  const { runnable, scope, limit, hasEnded } = timeout;
  const passed =
    scope.kind === 'attempt' ? scope.assertions - progress.failed - (scope.pending?.size ?? 0) : 0;
  const far = passed > 0 ? `, with ${counted(passed, 'assertion')} passed` : '';
  const timedOut = line('timed out after ', span('value', timeText(limit)), far);
  const blocks: Block[] = [];
  if (hasEnded)
    blocks.push(
      textBlock(timedOut),
      textBlock(`it did end, ${timeText(runnable.duration ?? limit)} after its start`),
    );
  else if (progress.lost)
    blocks.push(
      textBlock(line('this error never reached Mocha, and the ', runnable.type ?? 'test', ' ', timedOut)),
    );
  else blocks.push(textBlock(timedOut), ...waitingBlocks(timeout, origins));
  return (failure) => {
    failure.explanation = progress.lost ? [...failure.explanation, ...blocks] : blocks;
    if (!origins && !hasEnded && !progress.lost) failure.traceHelps = true;
  };
}

function waitingBlocks({ runnable, scope }: Timeout, origins: Origins | undefined): Block[] {
  const own = openWork().filter(
    ({ work, resource }) => work.starter === scope && resource !== runnable.timer,
  );
  // A request says more than the connection and the timers that serve it.
  const requests = own.filter(({ work }) => /FETCH|HTTP/.test(work.type));
  const isPlumbing = ({ work, holdsProcess }: OpenWork): boolean =>
    work.type === 'Timeout'
      ? !holdsProcess
      : work.type === 'TCPWRAP' && (requests.length > 0 || !holdsProcess);
  const active = own.filter((each) => !each.isPassive && !isPlumbing(each));
  const texts = [...clockTexts(), ...active.map((each) => workText(each, origins))];
  const waits = listBlocks('it waits at', [...new Set(placesOf(origins?.waitsOf(scope) ?? []))]);
  if (texts.length > 0) return [...listBlocks('still waiting for', texts), ...waits];
  const end = runnable.async ? 'done() was never called' : 'its promise never settled';
  const others = own.filter((each) => each.holdsProcess || each.work.type === 'Timeout');
  if (others.length > 0 || hasOtherRequests()) {
    return [
      textBlock(end),
      ...listBlocks(
        'it left open',
        others.map((each) => workText(each, origins)),
      ),
      ...waits,
    ];
  }
  return [textBlock(`${end}, and nothing that it started is left to end it`), ...waits];
}

function clockTexts(): string[] {
  const [next, ...later] = fakeTimers() ?? [];
  if (next === undefined) return [];
  const timers = later.length > 0 ? `the next of its ${later.length + 1} timers` : 'its timer';
  return [`the fake clock to be moved: ${timers} is due in ${timeText(next)}`];
}

/** Says where the work was started in whose callback an uncaught error was thrown. */
export function addOrigin(failure: Failure, origins: Origins | undefined): void {
  const [place] = placesOf(origins?.of(currentResource()) ?? []);
  if (place)
    failure.explanation.push(
      textBlock(line('it comes from work that was started at ', span('pending', place))),
    );
  // Without a frame of the user's, the error says little of where it came from.
  else if (!origins && failure.stack.length === 0 && failure.kind === 'error') failure.traceHelps = true;
}

/** What keeps the process alive after the run; undefined if we know of nothing that will for long. */
export function holdersText(waited: number, origins: Origins | undefined): string | undefined {
  const holders = openWork().filter(({ holdsProcess }) => holdsProcess);
  if (holders.every(({ dueIn = Infinity }) => dueIn < SHORT_WAIT_MS)) return undefined;
  const texts = holders.map((each) => {
    const { starter } = each.work;
    return `${workText(each, origins)}, from ${starter ? `"${titleText(titlePathOf(starter))}"` : 'outside any test'}`;
  });
  const heading = line(`Mocha is still running ${timeText(waited)} after the tests, held by`);
  const advice = line(
    'Close these, or run Mocha with --exit.',
    origins ? '' : ' -O trace=true shows the lines that open them.',
  );
  return plainLines([...indented('  ', [heading, ...listLines(texts), advice]), []]);
}
