import { findEvidence } from '../../explain/evidence.js';
import { frameLinesOf } from '../../platform/site.js';

/** The most misses of a test to keep, and the most of one line. So a loop cannot crowd out the misses after it. */
const MAX_KEPT = { test: 50, line: 10 };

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
    if (this.#keepsAll || this.#takesRoom(error)) this.kept.push({ error, number: this.count });
  }

  #takesRoom(error: object): boolean {
    if (this.kept.length >= MAX_KEPT.test) return false;
    const frames = frameLinesOf(findEvidence(error)?.site ?? error).filter((text) => /^ +at /.test(text));
    const stack = frames.join();
    const earlier = this.#byStack.get(stack) ?? 0;
    this.#byStack.set(stack, earlier + 1);
    return earlier < MAX_KEPT.line;
  }
}
