import { fieldOf } from '../platform/errors.js';
import { load } from '../platform/load.js';
import { captureSite, type Site } from '../platform/site.js';
import type { ChaiModule, Member } from './chai-internals.js';
import { observed, type Attempt, type Chain } from './state.js';

/** Stands for the last property of a chain that ended on a chainable method: `expect(a).to.be.an;`. */
export const UNCALLED = '(uncalled)';

/** The properties that check nothing. A plugin's property is taken to check, since it may throw by itself. */
export const CONNECTIVES = new Set([
  ...'to be been is and has have with that which at of same but does still also'.split(' '),
  ...'not deep nested own ordered any all itself eventually always'.split(' '),
  ...'before after sameOrBefore sameOrAfter'.split(' '),
  UNCALLED,
]);

/** `expect` or `should`, one wrapper of the user's, and the user's line. */
const SITE_DEPTH = 3;

/**
 * A stack costs half as much as the assertion itself. So once this many chains in a row have checked something,
 * chains record none, and the next that dangles is looked up in the source.
 */
const SITES_IN_A_ROW = 500;

export function siteOfNewChain(constructor: Member): Site | undefined {
  return observed.chainsInARow++ < SITES_IN_A_ROW ? captureSite(constructor, SITE_DEPTH) : undefined;
}

/** Where the author left chains that checked nothing. An error in an argument, or a new plugin, leaves one too. */
export function danglingSites(chains: Chain[], { test }: Attempt, copies: Iterable<ChaiModule>): Site[] {
  observed.chainsInARow = 0;
  const { endsWithoutCall, findUncalled } = load('#sources');
  const sites = chains.flatMap(({ site }) => site ?? []);
  const prototypes = Array.from(copies, ({ Assertion }) => Assertion.prototype);
  const checksNothing = (word: string): boolean =>
    CONNECTIVES.has(word) || prototypes.some((each) => isMethod(each, word));
  const found = sites.length < chains.length ? findUncalled(test, checksNothing) : [];
  return [...sites.filter(endsWithoutCall), ...found.slice(0, chains.length - sites.length)];
}

const isMethod = (prototype: object, name: string): boolean =>
  Boolean(
    Object.getOwnPropertyDescriptor(prototype, name)?.value ?? fieldOf(fieldOf(prototype, '__methods'), name),
  );
