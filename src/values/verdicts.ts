import type { Pair, Rule } from './difference.js';
import { isComposite } from './reading.js';

/** An `open` pair is being compared, and counts as equal, which ends cycles. A `reported` pair is not reported again. */
type Verdict = 'open' | 'equal' | 'differs' | 'reported';

type ByExpected = Map<unknown, Verdict | undefined>;

/** What one walk knows about each pair of objects. */
export class Verdicts {
  readonly #byRule = new Map<Rule, Map<unknown, ByExpected>>();
  readonly #foundEqual: Pair[] = [];
  /** How often an open pair was assumed to be equal, which happens once for each cycle that is met. */
  #assumptions = 0;

  get({ rule, actual, expected, isRepeat }: Pair): Verdict | undefined {
    const verdict = isRepeat ? undefined : this.#byRule.get(rule)?.get(actual)?.get(expected);
    if (verdict === 'open') this.#assumptions++;
    return verdict;
  }

  set(pair: Pair, verdict: Verdict | undefined): void {
    const { rule, actual, expected } = pair;
    if (pair.isRepeat || !isComposite(actual) || !isComposite(expected)) return;
    const byActual = this.#byRule.get(rule) ?? new Map<unknown, ByExpected>();
    this.#byRule.set(rule, byActual);
    byActual.set(actual, (byActual.get(actual) ?? (new Map() as ByExpected)).set(expected, verdict));
    // Until the walk meets a cycle, every verdict is final.
    if (verdict === 'equal' && this.#assumptions > 0) this.#foundEqual.push(pair);
  }

  /**
   * Returns a function to call if the comparison that starts now fails. The pairs that it found equal on the way
   * may owe that to a cycle through an open pair, which has turned out to differ. So they are forgotten.
   */
  checkpoint(): () => void {
    const [count, assumptions] = [this.#foundEqual.length, this.#assumptions];
    return () => {
      if (this.#assumptions > assumptions)
        for (const pair of this.#foundEqual.splice(count)) this.set(pair, undefined);
    };
  }
}
