import { evidenceFor, findEvidence, type Explained } from '../../explain/evidence.js';
import { spelled } from '../../options/advice.js';
import { fieldOf, isObject, reasonOf, textOf } from '../../platform/safe-reads.js';
import { frameLinesOf, type Site } from '../../platform/site.js';
import { layoutCode } from '../../render/failure-layout.js';
import type { Block, Failure } from '../../report/explanation.js';
import { counted, dim, figure, line, locationText, span, textBlock } from '../../report/spans.js';
import { syntax } from '../../syntax/on-demand.js';

/** The most misses of a test to keep. */
const MAX_KEPT = 50;
/** The most misses with the same stack to keep, so that a loop cannot crowd out the misses after it. */
const MAX_PER_STACK = 10;
/** The width of a miss's code frame. As a block of text, a wider one would wrap on a terminal of 80 columns. */
const CODE_WIDTH = 75;

interface Miss {
  error: unknown;
  /** Its place among all misses of the test, from 1. */
  number: number;
}

const framesOf = (site: Site): string[] => frameLinesOf(site).filter((text) => /^ +at /.test(text));

/** The soft assertions that have failed in one attempt. */
export class Misses {
  readonly kept: Miss[] = [];
  count = 0;
  readonly #keepsAll: boolean;
  readonly #byStack = new Map<string, number>();
  readonly #all = new WeakSet<object>();

  constructor(keepsAll: boolean) {
    this.#keepsAll = keepsAll;
  }

  has(error: unknown): boolean {
    return this.#all.has(error as object);
  }

  add(error: object): void {
    this.count++;
    this.#all.add(error);
    if (this.#keepsAll || this.#claimRoom(error)) this.kept.push({ error, number: this.count });
  }

  /** Counts a miss against the limits, and returns whether it may be kept. */
  #claimRoom(error: object): boolean {
    if (this.kept.length >= MAX_KEPT) return false;
    const stack = framesOf(findEvidence(error)?.site ?? error).join();
    const earlier = this.#byStack.get(stack) ?? 0;
    this.#byStack.set(stack, earlier + 1);
    return earlier < MAX_PER_STACK;
  }
}

/** The error that stands for a test's misses and for `last`, the error that ended it. */
export function errorOf(misses: Misses, last: unknown, isExplained: boolean): Error {
  const outline = outlineOf(misses, last);
  const error = jointError(outline);
  if (isExplained)
    evidenceFor(error).join = (explain) => {
      // Mocha keeps the error until the run ends, so we drop this function to free the values of the parts.
      evidenceFor(error).join = undefined;
      return joined(outline, explain);
    };
  return error;
}

/** All that failed in one attempt, in order. */
interface Outline {
  headline: string;
  /** Says how many misses are not among the parts. */
  leftOut: string | undefined;
  parts: { label: string; error: unknown }[];
}

/** `last` is the error that ended the test, if one did. */
function outlineOf({ kept, count }: Misses, last: unknown): Outline {
  const total = figure(count + (last ? 1 : 0));
  const all = last ? [...kept, { error: last, number: count + 1 }] : kept;
  const rest = count - kept.length;
  return {
    headline: `${counted(count, 'soft assertion')} failed${last ? ', and then the test stopped' : ''}`,
    leftOut:
      rest > 0
        ? `${counted(rest, 'is', 'are')} left out: ${spelled('maxDiffSize', 0)} shows all.`
        : undefined,
    parts: all.map(({ error, number }) => ({ label: `[${figure(number)}/${total}]`, error })),
  };
}

/** The error that Mocha gets. Other reporters show nothing else, so its message names each part and its line. */
function jointError({ headline, leftOut, parts }: Outline): Error {
  const message = [leftOut ? `${headline}\n${leftOut}` : headline, ...parts.map(partText)].join('\n\n');
  const last = parts.at(-1)?.error;
  const cause = fieldOf(last, 'cause');
  const error = new Error(message, cause === undefined ? undefined : { cause });
  error.stack = [`AssertionError: ${message}`, ...(isObject(last) ? framesOf(last) : [])].join('\n');
  return Object.defineProperty(error, 'name', { value: 'AssertionError' });
}

function partText({ label, error }: Outline['parts'][number]): string {
  const name = textOf(error, 'name');
  const text = `${label} ${name && name !== 'AssertionError' ? `${name}: ` : ''}${reasonOf(error)}`;
  // The stack of a failure in a promise's callback has no line of the user's.
  const site = findEvidence(error)?.site;
  const place = (isObject(error) ? syntax().locate(error) : undefined) ?? (site && syntax().locate(site));
  return place ? `${text}\n  (${locationText(place)})` : text;
}

/** Makes one failure of the parts. Each is explained as if it were alone. */
function joined(
  { headline, leftOut, parts }: Outline,
  explain: (error: unknown) => Explained,
): Partial<Failure> {
  const all = parts.map(({ label, error }) => ({ label, ...explain(error) }));
  const last = all.at(-1);
  if (!last) return {};
  // Some notes, such as the errors that the test caught, come with each part. We show those once.
  const shared = new Set(last.notes.map((note) => JSON.stringify(note)));
  const earlier = all
    .slice(0, -1)
    .flatMap(({ label, failure, notes }) => [
      ...labelled(label, failure.explanation),
      ...notes.filter((note) => !shared.has(JSON.stringify(note))),
      ...placeBlocks(failure),
    ]);
  const heading = textBlock(headline, ...(leftOut ? [dim(leftOut)] : []));
  // A failure's location is printed at its end, right after the last part, so it must be that part's location.
  const { explanation, location, code, stack, testLine } = last.failure;
  const failures = all.map(({ failure }) => failure);
  return {
    explanation: [heading, ...earlier, ...labelled(last.label, explanation), ...last.notes],
    location,
    code,
    stack,
    testLine,
    parts: all.length,
    thrown: failures.find(({ thrown }) => thrown)?.thrown,
    traceHelps: failures.some(({ traceHelps }) => traceHelps) || undefined,
    updatable: failures.some(({ updatable }) => updatable) || undefined,
  };
}

function labelled(label: string, blocks: Block[]): Block[] {
  const [first, ...rest] = blocks;
  const mark = span('strong', label);
  if (first?.kind !== 'text') return [textBlock(mark), ...blocks];
  return [textBlock(line(mark, ' ', first.lines[0] ?? []), ...first.lines.slice(1)), ...rest];
}

function placeBlocks({ location, code, stack }: Failure): Block[] {
  const lines = [
    ...(location ? [line(span('pending', locationText(location)))] : []),
    ...(code ? layoutCode(code, location?.line, { width: CODE_WIDTH, color: true }) : []),
    ...stack,
  ];
  return lines.length > 0 ? [textBlock(...lines)] : [];
}
