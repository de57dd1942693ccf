import { spelled } from '../../options/advice.js';
import type { Block } from '../../report/explanation.js';
import { dim, textBlock } from '../../report/spans.js';

/** The most failures of a run to pause for. A pause takes about 10 ms, and nobody reads that many. */
const MAX_PAUSES = 30;
/** The most failures with the same stack to pause for. Tests that a loop defines share a stack. */
const MAX_PER_STACK = 5;

const remark = (limit: string): Block =>
  textBlock(dim(`Values are shown for ${limit}: ${spelled('trace', true)} shows all.`));
const PER_RUN = remark(`${MAX_PAUSES} failures of a run`);
const PER_STACK = remark(`${MAX_PER_STACK} failures with the same stack`);

/** Counts the pauses of a run, and remembers which failures went without one. */
export class PauseLimit {
  readonly #isUnlimited: boolean;
  readonly #byStack = new Map<string, number>();
  readonly #remarks = new WeakMap<object, Block>();
  #pauses = 0;
  #hasNamedRunLimit = false;

  constructor(isUnlimited: boolean) {
    this.#isUnlimited = isUnlimited;
  }

  /** Whether a failure may have a pause. If not, its report will say so. */
  allows(error: object, stack: string): boolean {
    if (this.#isUnlimited) return true;
    if ((this.#byStack.get(stack) ?? 0) >= MAX_PER_STACK) this.#remarks.set(error, PER_STACK);
    else if (this.#pauses >= MAX_PAUSES) this.#remarks.set(error, PER_RUN);
    return !this.#remarks.has(error);
  }

  spend(stack: string): void {
    this.#pauses++;
    this.#byStack.set(stack, (this.#byStack.get(stack) ?? 0) + 1);
  }

  /** What to say under a failure. The limit of the run is named once, since most later failures have no values to miss. */
  remarksOn(error: object): Block[] {
    const found = this.#remarks.get(error);
    if (!found || (found === PER_RUN && this.#hasNamedRunLimit)) return [];
    this.#hasNamedRunLimit ||= found === PER_RUN;
    return [found];
  }
}
