import { findEvidence } from '../../explain/evidence.js';
import { frameLinesOf } from '../../platform/site.js';

/** The most misses of a test to keep. */
const MAX_KEPT = 50;
/** The most misses with the same stack to keep, so that a loop cannot crowd out the misses after it. */
const MAX_PER_STACK = 10;

export interface Miss {
  error: unknown;
  /** Its place among all misses of the test, from 1. */
  number: number;
}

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
    const frames = frameLinesOf(findEvidence(error)?.site ?? error).filter((text) => /^ +at /.test(text));
    const stack = frames.join();
    const earlier = this.#byStack.get(stack) ?? 0;
    this.#byStack.set(stack, earlier + 1);
    return earlier < MAX_PER_STACK;
  }
}
