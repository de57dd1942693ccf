import type { Run } from '../../adapters/mocha/run.js';
import { observed } from '../../observe/attempt.js';

interface Counts {
  otherAssertions?: number;
  /** The calls of `countAssertion()`. */
  countedByUser?: number;
}

declare module '../../observe/attempt.js' {
  interface Attempt {
    countedByUser?: number;
  }
}

/** Subtracts the calls of `countAssertion()`, so that an assertion which the user counts is not counted twice. */
const withoutRepeats = ({ otherAssertions = 0, countedByUser = 0 }: Counts): number =>
  Math.max(0, otherAssertions - countedByUser);

/** Counts the assertions of other libraries for each test. Returns a function that gives the count for hooks. */
export function countOthers({ checks, moments }: Run): () => number {
  const hooks: Counts = {};
  const add = (counts: Counts, name: keyof Counts): void => void (counts[name] = (counts[name] ?? 0) + 1);
  checks.otherAsserts.on((attempt) => add(attempt ?? hooks, 'otherAssertions'));
  // Chai checks inside a chain, so a check outside any comes from `countAssertion()`.
  checks.checkRuns.on((attempt) => observed.inside || add(attempt, 'countedByUser'));
  checks.chainAsserts.on((attempt) => attempt || observed.inside || add(hooks, 'countedByUser'));
  moments.attemptEnds.on(({ attempt }) => (attempt.otherAssertions = withoutRepeats(attempt)));
  return () => withoutRepeats(hooks);
}
