import { moments } from './matchers/moments.js';
import type { Plugin } from './matchers/plugin.js';
import { results } from './matchers/results.js';
import { sameError } from './matchers/same-error.js';
import { shallowDeepEqual } from './matchers/shallow-deep-equal.js';
import { snapshots } from './matchers/snapshots.js';
// oxlint-disable-next-line no-unassigned-import -- it declares the matchers for TypeScript
import './matchers/types.js';

export { addMatch, addType, type MatchDefinition, type TypeDefinition } from './matchers/custom-types.js';
export { highlight } from './matchers/highlight.js';
export { addSerializer } from './snapshot/serializers.js';
export { moments, results, sameError, shallowDeepEqual, snapshots };

/** All matchers: `chai.use(matchers)`. */
const matchers: Plugin = (chai, utils) => {
  for (const plugin of [sameError, shallowDeepEqual, moments, results, snapshots]) plugin(chai, utils);
};

export default matchers;
