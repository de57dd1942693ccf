import type { Runnable } from '../../adapters/mocha/mocha-internals.js';
import type { Run } from '../../adapters/mocha/run.js';
import { originalOf } from '../../adapters/mocha/stand-ins.js';
import { onDemand } from '../../platform/modules.js';
import { layoutCode } from '../../render/failure-layout.js';
import type { Block, Failure } from '../../report/explanation.js';
import { dim, line, locationText, span, textBlock } from '../../report/spans.js';
import { jointError, outlineOf, type Outline } from './joint-error.js';
import type { Misses } from './misses.js';

const explanations = onDemand<typeof import('../../explain/index.js')>('#explain');

/** The width of a miss's code frame. As a block of text, a wider one would wrap on a terminal of 80 columns. */
const CODE_WIDTH = 75;

interface Explained {
  label: string;
  failure: Failure;
}

/** Makes one failure of a test's misses and of the error that ended it. Each part is explained as if it were alone. */
export class JointFailures {
  readonly #run: Run;
  readonly #outlines = new WeakMap<object, Outline>();
  readonly #explained = new WeakMap<Failure, { heading: Block; parts: Explained[] }>();

  constructor(run: Run) {
    this.#run = run;
    // This listener subscribes during the run, so it comes after those of all features.
    run.moments.failureIsExplained.on((failure) => this.#join(failure));
  }

  errorOf(misses: Misses, last: unknown): Error {
    const outline = outlineOf(misses, last);
    const error = jointError(outline);
    if (this.#run.isExplained) this.#outlines.set(error, outline);
    return error;
  }

  /** Explains each part of a joint failure. It must run before other features add to that failure's explanation. */
  explainParts(failure: Failure, thrown: unknown, test: Runnable): void {
    const outline = this.#outlines.get(thrown as object);
    if (!outline) return;
    // Mocha keeps the error until the run ends, so we drop the outline to free the values of its parts.
    this.#outlines.delete(thrown as object);
    // The last part may be a timeout. We explain it first, since only the first failure gets the timeout's diagnosis.
    const parts = outline.parts
      .toReversed()
      .map(({ label, error }) => ({ label, failure: this.#explain(originalOf(error), test) }))
      .toReversed();
    const heading = textBlock(outline.headline, ...(outline.leftOut ? [dim(outline.leftOut)] : []));
    this.#explained.set(failure, { heading, parts });
    failure.explanation = [];
  }

  #explain(error: unknown, test: Runnable): Failure {
    const { options, mochaOptions, moments } = this.#run;
    const failure = explanations().explainFailure(error, {
      definition: test,
      maxDiffSize: options.maxDiffSize,
      hiddenFiles: options.hideFunctionsFrom,
      showDiff: mochaOptions.diff !== false,
      fullTrace: mochaOptions.fullTrace === true,
    });
    moments.failureIsExplained.emit(failure, error, test);
    return failure;
  }

  #join(whole: Failure): void {
    const { heading, parts = [] } = this.#explained.get(whole) ?? {};
    const last = parts.at(-1)?.failure;
    if (!heading || !last) return;
    // Features add some blocks, such as the test's output, to the whole and to each part. We show those once.
    const shared = new Set(whole.explanation.map((block) => JSON.stringify(block)));
    const blocks = parts.flatMap(({ label, failure }) => {
      const own = failure.explanation.filter((block) => !shared.has(JSON.stringify(block)));
      return [...labelled(label, own), ...(failure === last ? [] : placeBlocks(failure))];
    });
    whole.explanation = [heading, ...blocks, ...whole.explanation];
    // A failure's location is printed at its end, right after the last part, so it must be that part's location.
    const { location, code, stack, traceHelps } = last;
    const updatable = parts.some(({ failure }) => failure.updatable) || undefined;
    Object.assign(whole, { location, code, stack, traceHelps, updatable });
  }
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
