import { Connection } from '../../adapters/inspector/connection.js';
import { pauseAtThrows, whilePaused, type PausedFrame } from '../../adapters/inspector/paused-frames.js';
import type { Run } from '../../adapters/mocha/run.js';
import { isAssertionError } from '../../explain/other-error.js';
import { fieldOf } from '../../platform/safe-reads.js';
import { captureSite } from '../../platform/site.js';
import type { Failure } from '../../report/explanation.js';
import { locationText } from '../../report/spans.js';
import { framesOf, type Frame } from '../../stacks/frames.js';
import { locationOf } from '../../stacks/locate.js';
import { originalFrame } from '../../stacks/source-maps.js';
import { Budget } from '../../values/budget.js';
import { DiscreetPrinter } from '../../values/show/discreet-printer.js';
import { Allowance } from './allowance.js';
import { willBeCaught } from './caught.js';
import { describeFindings } from './describe-findings.js';
import type { Asserted, Findings } from './findings.js';
import { improveHeadline } from './headlines.js';
import { diffJsonTexts } from './json-texts.js';
import { sectionBlocks } from './row-layout.js';
import { planSurvey } from './survey.js';
import { variableRows } from './throw-site.js';

/** After this many pauses for failures that were caught, we take it that a package on the stack catches them. */
const MAX_WASTED = 2;
/** The first pause can take a tenth of a second. It must not time out a test that catches the failure. */
const SHORT_TIMEOUT_MS = 250;
/** With `trace`, the most throws to pause for in one test. The time that they take counts towards its timeout. */
const MAX_THROWS = 30;
/** The most frames between a throw in a package and the user's code that called it. */
const THROW_DEPTH = 50;

const userFrames = (frames: Frame[]): Frame[] =>
  frames.filter(({ origin }) => origin === 'user').map(originalFrame);

/** Looks behind the failures of one run, within a budget. */
export class Inquiry {
  readonly #run: Run;
  readonly #findings = new WeakMap<object, Findings>();
  /** The errors that we paused for, and that have not been reported. */
  readonly #unreported = new Set<unknown>();
  /** Starts empty in each test, since a stub may throw one error object in many tests. */
  #throwSites = new WeakMap<object, Findings>();
  readonly #allowance: Allowance;
  #stopTracing: (() => void) | undefined;

  constructor(run: Run) {
    this.#run = run;
    this.#allowance = new Allowance(run.options.trace);
  }

  /** Looks at an assertion that is failing now. `listener` is the function of ours that its library has called. */
  look(error: object, asserted: Asserted, stack: string, listener: Function): void {
    if (!this.#allowance.allows(error, stack)) return this.rest();
    const frames = framesOf(captureSite(listener));
    const runnable = this.#run.runner.currentRunnable;
    const timeout = Number(fieldOf(runnable, '_timeout')) || Infinity;
    const isWary = timeout < SHORT_TIMEOUT_MS || this.#unreported.size >= MAX_WASTED;
    if (willBeCaught(frames) || (isWary && frames.some(({ origin }) => origin === 'package'))) return;
    const survey = planSurvey(userFrames(frames), asserted, runnable?.fullTitle() ?? '');
    const findings =
      survey &&
      whilePaused((paused) => {
        this.#allowance.spend(stack);
        this.#unreported.add(error);
        return describeFindings(asserted, survey(paused), this.#printer(paused[0]), this.#showsDiffs());
      });
    if (findings) this.#findings.set(error, findings);
  }

  /** Records the variables wherever the user's code throws, from now to the end of the next test. */
  traceThrows(): void {
    let throws = 0;
    this.#throwSites = new WeakMap();
    const record = (thrown: object, [frame]: PausedFrame[]): boolean => {
      // An error that is thrown again keeps the variables of its first throw.
      const isNew = frame && !isAssertionError(thrown) && !this.#throwSites.has(thrown);
      const [source] = isNew ? userFrames(framesOf(captureSite(record, THROW_DEPTH))) : [];
      if (frame && source) {
        const title = `where it was thrown, at ${locationText({ ...locationOf(source), column: undefined })}`;
        const blocks = sectionBlocks([{ title, rows: variableRows(frame, source) }], this.#printer(frame));
        this.#throwSites.set(thrown, { blocks });
      }
      return ++throws < MAX_THROWS;
    };
    this.#stopTracing = pauseAtThrows(record);
  }

  /** Adds what was found to a failure. */
  explain(failure: Failure, thrown: unknown, asserted: Asserted | undefined): void {
    this.#unreported.delete(thrown);
    diffJsonTexts(failure, thrown, () => this.#printer());
    const found = this.#findings.get(thrown as object) ?? this.#throwSites.get(thrown as object);
    const findings =
      found ?? (asserted && describeFindings(asserted, undefined, this.#printer(), this.#showsDiffs()));
    if (asserted && findings) improveHeadline(failure, asserted, findings);
    failure.explanation.push(...(findings?.blocks ?? []), ...this.#allowance.remarksOn(thrown as object));
  }

  /** Lets passing tests run at full speed again. */
  rest(): void {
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
