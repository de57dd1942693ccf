import { isReworded, type Call } from '../evidence.js';
import type { Block } from '../../report/explanation.js';
import { line, plainText, span } from '../../report/spans.js';
import type { CallExplainer, Context, Explainer } from '../explainer.js';
import { messageBlock, messageLines } from '../message.js';
import { explainAbsent } from './absent.js';
import { explainCloseTo } from './close-to.js';
import { explainEql, explainEqual } from './equal.js';
import { explainInclude } from './include.js';
import { explainKeys } from './keys.js';
import { explainLength } from './length.js';
import { explainMatch } from './match.js';
import { explainMembers } from './members.js';
import { explainOneOf } from './one-of.js';
import { explainProperty } from './property.js';
import { explainFulfilled, explainRejected } from './rejected.js';
import { explainSubset } from './subset.js';
import { explainThrow } from './throw.js';

interface FailedAssertion {
  call: Call | undefined;
  /** Whether Chai's own code gave the verdict, and not a plugin's. */
  isChaisVerdict: () => boolean;
  explain: Explainer | undefined;
  /** A headline that says all there is to say. */
  headline: Block | undefined;
}

const named = (names: string, explainer: CallExplainer): [string, CallExplainer][] =>
  names.split(' ').map((name) => [name, explainer]);

const EXPLAINERS = new Map([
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
const NO_DIFF = new Set(
  `above gt greaterThan least gte greaterThanOrEqual below lt lessThan most lte lessThanOrEqual within true false
  satisfy satisfies`.split(/\s+/),
);

/**
 * Explains a failed assertion by the matcher's own explainer, or by restating the call if the verdict was Chai's.
 * Returns undefined if the error's message should lead, with a diff of the values that it carries.
 */
export function explainAssertion(
  error: unknown,
  failed: FailedAssertion,
  context: Context,
): Block[] | undefined {
  const { call, isChaisVerdict, explain, headline } = failed;
  const restate =
    call && EXPLAINERS.has(call.name) && isChaisVerdict() ? EXPLAINERS.get(call.name) : undefined;
  const blocks = explain?.(context) ?? (headline && [headline]) ?? (call && restate?.(call, context));
  if (blocks && isReworded(error)) return [messageBlock(error, context), ...blocks];
  if (blocks) return withUsersMessage(blocks, call?.flags['message'], context);
  const isMessageEnough = explain ?? restate ?? (call && (NO_DIFF.has(call.name) || call.flags['negate']));
  return isMessageEnough ? [messageBlock(error, context)] : undefined;
}

/** Puts the user's custom message before the headline, as Chai does, or above it if they do not fit on one line. */
function withUsersMessage([head, ...rest]: Block[], message: unknown, { printer }: Context): Block[] {
  if (head?.kind !== 'text') return head ? [head, ...rest] : rest;
  if (typeof message !== 'string' || message === '') return [head, ...rest];
  const custom = messageLines(message, printer.budget, (text) => [span('strong', text)]);
  const [first = [], ...others] = head.lines;
  const fits =
    custom.length === 1 && message.length + plainText(first).length < printer.budget.limits.width + 5;
  const lines = fits ? [line(custom.flat(), ': ', first), ...others] : [...custom, ...head.lines];
  return [{ kind: 'text', lines }, ...rest];
}
