import type { CallExplainer } from '../explainer.js';
import { explainAbsent, explainFulfilled, explainRejected, explainThrow } from './throw.js';
import { explainCloseTo } from './close-to.js';
import { explainEql, explainEqual } from './equal.js';
import { explainInclude, explainOneOf, explainSubset } from './include.js';
import { explainKeys, explainMembers } from './members.js';
import { explainLength } from './length.js';
import { explainMatch } from './match.js';
import { explainProperty } from './property.js';

const named = (names: string, explainer: CallExplainer): [string, CallExplainer][] =>
  names.split(' ').map((name) => [name, explainer]);

/** The explainer for each of Chai's assertions, by all of its names. */
export const EXPLAINERS = new Map([
  ...named('equal equals eq', explainEqual),
  ...named('eql eqls', explainEql),
  ...named('throw throws Throw', explainThrow),
  ...named('rejected rejectedWith', explainRejected),
  ...named('fulfilled', explainFulfilled),
  ...named('include includes contain contains string', explainInclude),
  ...named('containSubset', explainSubset),
  ...named('members', explainMembers),
  ...named('keys key', explainKeys),
  ...named('property ownProperty haveOwnProperty', explainProperty),
  ...named('length lengthOf', explainLength),
  ...named('null undefined exist exists ok false', explainAbsent),
  ...named('oneOf', explainOneOf),
  ...named('closeTo approximately', explainCloseTo),
  ...named('match matches', explainMatch),
]);

/** These assertions set `actual` and `expected` but do not test them for equality, so a diff would mislead. */
export const NO_DIFF = new Set(
  `above gt greaterThan least gte greaterThanOrEqual below lt lessThan most lte lessThanOrEqual within true false
  satisfy satisfies`.split(/\s+/),
);
