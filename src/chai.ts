import { moments } from './features/matchers/moments.js';
import type { Plugin } from './adapters/chai/plugin.js';
import { results } from './features/matchers/results.js';
import { sameError } from './features/matchers/same-error.js';
import { shallowDeepEqual } from './features/matchers/shallow-deep-equal.js';
import { snapshotMatchers as snapshots } from './features/snapshots/matchers.js';
// oxlint-disable-next-line no-unassigned-import -- it declares the matchers for TypeScript
import './features/matchers/declarations.js';

export {
  addMatch,
  addType,
  type MatchDefinition,
  type TypeDefinition,
} from './features/matchers/add-type.js';
export { highlight } from './features/matchers/highlight.js';
export { addSerializer } from './features/snapshots/serializers.js';
export { moments, results, sameError, shallowDeepEqual, snapshots };

/** All matchers: `chai.use(matchers)`. */
const matchers: Plugin = (chai, utils) => {
  for (const plugin of [sameError, shallowDeepEqual, moments, results, snapshots]) plugin(chai, utils);
};

export default matchers;
