import type { Chain } from '../../observe/attempt.js';

/** Stands for the last property of a chain that ended on a chainable method: `expect(a).to.be.an;`. */
export const UNCALLED = '(uncalled)';

/** The properties that check nothing. We assume that any other property checks, since a plugin's may throw by itself. */
export const CONNECTIVES = new Set([
  ...'to be been is and has have with that which at of same but does still also'.split(' '),
  ...'not deep nested own ordered any all itself eventually always'.split(' '),
  ...'before after sameOrBefore sameOrAfter'.split(' '),
  UNCALLED,
]);

export const endsInCheck = ({ last }: Chain): boolean => last !== undefined && !CONNECTIVES.has(last);
