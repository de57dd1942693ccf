import { Connection } from '../../adapters/inspector/connection.js';
import { pauseAtThrows, whilePaused, type PausedFrame } from '../../adapters/inspector/paused-frames.js';
import { excuseTime } from '../../adapters/mocha/excused-time.js';
import type { Run } from '../../adapters/mocha/run.js';
import type { Values } from '../../explain/evidence.js';
import { isAssertionError } from '../../explain/thrown.js';
import { now } from '../../platform/host.js';
import { captureSite } from '../../platform/site.js';
import type { Block, Failure } from '../../report/explanation.js';
import { locationText } from '../../report/spans.js';
import { framesOf, type Frame } from '../../stacks/frames.js';
import { locationOf } from '../../stacks/locate.js';
import { failedFrame } from '../../stacks/source-maps.js';
import { Budget } from '../../values/budget.js';
import { DiscreetPrinter } from '../../values/show/discreet-printer.js';
import { PauseLimit } from './pause-limit.js';
import { willBeCaught } from './caught.js';
import { printValues } from './print-values.js';
import { isSoft, type Asserted } from './rows.js';
import { sectionBlocks } from './row-layout.js';
import { planReading } from './frame-values.js';
import { quotedThrow, textsIn, throwBlocks, variableRows, type Throws } from './throw-site.js';

/** With `trace`, the most throws to pause for in one test. */
const MAX_THROWS = 30;
/** The most frames to search for the code that catches a failure. A harness may lie between that code and the assertion. */
const CATCH_DEPTH = 200;

/** The most frames between a throw in a package and the user's code that called it. */
const THROW_DEPTH = 50;

/** Matches V8's own messages. They name no value, so the variables that `trace` shows are of help. */
const ENGINE_ERROR = /Cannot (?:read|set) properties of | is not (?:a function|iterable)$/;

const userFrames = (frames: Frame[]): Frame[] =>
  frames.filter(({ origin }) => origin === 'user').map(failedFrame);

/** Reads the values of a run's failures while they happen, and adds them to each failure when it is explained. */
export class ValueLookup {
  readonly #run: Run;
  readonly #printed = new WeakMap<object, Values>();
  /** Emptied for each test, since a stub may throw one error in many. */
  #throws: Throws = new Map();
  readonly #limit: PauseLimit;
  #stopTracing: (() => void) | undefined;

  constructor(run: Run) {
    this.#run = run;
    this.#limit = new PauseLimit(run.options.trace);
  }

  /** Reads the values of an assertion that is failing now. `listener` is the function of ours that its library has called. */
  readValues(error: object, asserted: Asserted, stack: string, listener: Function): void {
    if (!this.#limit.allows(error, stack)) return this.stopDebugger();
    const frames = framesOf(captureSite(listener, CATCH_DEPTH));
    if (!isSoft(asserted) && willBeCaught(frames)) return;
    const title = this.#run.runner.currentRunnable?.fullTitle() ?? '';
    const read = planReading(userFrames(frames), asserted, title);
    const printed =
      read &&
      whilePaused((paused) => {
        this.#limit.spend(stack);
        return printValues(asserted, read(paused), this.#printer(paused[0]), this.#showsDiffs());
      });
    if (printed) this.#printed.set(error, printed);
  }

  /** Records the variables wherever the user's code throws, from now to the end of the next test. */
  traceThrows(): void {
    let throws = 0;
    this.#throws = new Map();
    const record = (thrown: object, [frame]: PausedFrame[]): boolean => {
      const start = now();
      // An error that is thrown again keeps the variables of its first throw.
      const isNew = frame && !isAssertionError(thrown) && !this.#throws.has(thrown);
      const [source] = isNew ? userFrames(framesOf(captureSite(record, THROW_DEPTH))) : [];
      if (frame && source) {
        const title = `where it was thrown, at ${locationText({ ...locationOf(source), column: undefined })}`;
        const blocks = sectionBlocks(
          [{ title, rows: variableRows(frame, source, thrown) }],
          this.#printer(frame),
        );
        this.#throws.set(thrown, blocks);
      }
      excuseTime(this.#run.runner.currentRunnable, now() - start);
      return ++throws < MAX_THROWS;
    };
    this.#stopTracing = pauseAtThrows(record);
  }

  /** The values that were read for an error, or else those that its assertion was given. */
  valuesOf(error: object, asserted: Asserted | undefined): Values | undefined {
    return (
      this.#printed.get(error) ??
      (asserted && printValues(asserted, undefined, this.#printer(), this.#showsDiffs()))
    );
  }

  /** Adds what `trace` has found to a failure, or offers it. */
  addTo(
    failure: Omit<Failure, 'explanation'>,
    notes: Block[],
    thrown: unknown,
    asserted: Asserted | undefined,
  ): void {
    const texts = textsIn(asserted?.subject);
    failure.thrown ??= quotedThrow(this.#throws, texts);
    notes.push(
      ...throwBlocks(this.#throws, failure.thrown, thrown),
      ...this.#limit.remarksOn(thrown as object),
    );
    if ((failure.thrown ? [failure.thrown.text] : texts).some((text) => ENGINE_ERROR.test(text)))
      failure.traceHelps = true;
  }

  /** Lets passing tests run at full speed again. */
  stopDebugger(): void {
    this.#stopTracing?.();
    Connection.close();
  }

  #showsDiffs(): boolean {
    return this.#run.mochaOptions.diff !== false;
  }

  #printer(frame?: PausedFrame): DiscreetPrinter {
    return new DiscreetPrinter(new Budget(this.#run.options.maxDiffSize), frame?.privateFields);
  }
}
