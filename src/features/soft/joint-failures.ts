import { evidenceFor, type Explained } from '../../explain/evidence.js';
import { layoutCode } from '../../render/failure-layout.js';
import type { Block, Failure } from '../../report/explanation.js';
import { dim, line, locationText, span, textBlock } from '../../report/spans.js';
import { jointError, outlineOf, type Outline } from './joint-error.js';
import type { Misses } from './misses.js';

/** The width of a miss's code frame. As a block of text, a wider one would wrap on a terminal of 80 columns. */
const CODE_WIDTH = 75;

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
  const { explanation, location, code, stack } = last.failure;
  const failures = all.map(({ failure }) => failure);
  return {
    explanation: [heading, ...earlier, ...labelled(last.label, explanation), ...last.notes],
    location,
    code,
    stack,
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
