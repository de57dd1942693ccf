import type { Chain } from '../../observe/attempt.js';
import { setOf } from '../../platform/originals.js';

/** Stands for the last property of a chain that ended on a chainable method: `expect(a).to.be.an;`. */
export const UNCALLED = '(uncalled)';

/** The properties that check nothing. We assume that any other property checks, since a plugin's may throw by itself. */
export const CONNECTIVES = setOf(`to be been is and has have with that which at of same but does still also
  not deep nested own ordered any all itself eventually always before after sameOrBefore sameOrAfter ${UNCALLED}`);

export const endsInCheck = ({ last }: Chain): boolean => last !== undefined && !CONNECTIVES[last];
