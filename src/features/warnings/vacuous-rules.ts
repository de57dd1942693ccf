import type { Call, Outcome } from '../../explain/evidence.js';
import type { Attempt } from '../../observe/attempt.js';
import { types } from '../../platform/builtins.js';
import { fieldOf, isObject } from '../../platform/safe-reads.js';
import type { WrittenAssertion } from '../../syntax/assertion-at.js';

/** A link of a chain, or a function of `assert`, that has passed. */
interface Step extends Pick<Call, 'subject' | 'args' | 'flags'> {
  outcome: Outcome | undefined;
  /** The message of the last error that an assertion caught on purpose. */
  thrown: string | undefined;
  test: Attempt['test'];
}

export interface Doubt {
  detail: string;
  isConfirmed: (written: WrittenAssertion) => boolean;
}

/** A rule runs for each passing step of its name, so it must be cheap until it has a doubt. */
type Rule = (step: Step) => Doubt | undefined;

/** `expect(load()).to.exist` with an async `load`. Any other function may return a promise only sometimes. */
const promiseExists: Rule = ({ subject }) => {
  if (!types.isPromise(subject)) return undefined;
  return {
    detail: 'a promise always exists and is truthy: await it',
    isConfirmed: ({ isUnawaitedAsyncCall, isLast }) => isUnawaitedAsyncCall && isLast,
  };
};

const SPY_METHOD =
  /\.(?:(?:always|never)?[cC]alled(?:Once)?(?:With\w*|On|(?:Immediately)?(?:Before|After))|threw|returned)\b(?!\s*\()/;

/** `ok` on a promise, or on a spy's method that lacks its call. */
const alwaysTruthy: Rule = (step) => {
  if (typeof step.subject !== 'function') return promiseExists(step);
  if (!SPY_METHOD.test(step.test.body)) return undefined;
  return {
    detail: 'this method of a spy is not called, and a function is truthy: add (…)',
    isConfirmed: ({ subjectText }) => new RegExp(`${SPY_METHOD.source}$`).test(subjectText),
  };
};

/** `not.throw` on an async function. A title with "sync" says that the test means only the call, and not its promise. */
const asyncDoesNotThrow: Rule = ({ subject, outcome, test }) => {
  const isAsync = types.isAsyncFunction(subject);
  if (!isAsync && !(types.isPromise(outcome?.value) && !/\bsync/i.test(test.title))) return undefined;
  return {
    detail: 'an async function rejects, and never throws: await its call',
    isConfirmed: ({ onlyCallsAsync }) => isAsync || onlyCallsAsync,
  };
};

/** Matches a test that may pass a literal to a negated assertion. It spares other tests the reading of their source. */
const NEGATED_LITERAL = /\bnot(?:[\s.\w]*\(|[A-Z]\w*\([^;]*?,)\s*(?:[[{]|new )|\(\s*[[{][^;]*?\bnot/;

const differsFromLiteral: Rule = ({ subject, args, flags, test }) => {
  if (!isObject(args[0]) || flags['deep'] || !NEGATED_LITERAL.test(test.body)) return undefined;
  // A plugin may have taught `equal` to compare such values by their content.
  const hasEquals = Boolean(fieldOf(subject, 'equals'));
  return {
    detail: 'nothing is identical to a new object: compare with deep',
    isConfirmed: ({ hasNewArgument, hasNewSubject }) => (hasNewArgument || hasNewSubject) && !hasEquals,
  };
};

const lacksLiteral: Rule = (step) => {
  const { subject } = step;
  // In any other object, `include` looks for the literal's properties.
  const doubt =
    (Array.isArray(subject) || types.isSet(subject) || types.isMap(subject)) && differsFromLiteral(step);
  return doubt ? { ...doubt, isConfirmed: ({ hasNewArgument }) => hasNewArgument } : undefined;
};

/** A bare `throw` that a misspelt variable satisfies. A missing method does not count: the test may prove it gone. */
const throwsByMistake: Rule = ({ args, thrown }) => {
  if (args.length > 1 || (args[0] !== undefined && args[0] !== Error)) return undefined;
  const message = thrown ?? '';
  const [, name] = /^([\w$]+) is not defined$/.exec(message) ?? [];
  if (!name) return undefined;
  return {
    detail: `it passes on the test's own mistake (${message}): name the error`,
    isConfirmed: ({ misuses, isLast }) => isLast && misuses(name),
  };
};

const named = (names: string, rule: Rule): [string, Rule][] => names.split(' ').map((name) => [name, rule]);

/** The rules by the name of a link, with `not.` if it is negated, or by the name of a function of `assert`. */
export const RULES = new Map<string, Rule>([
  ...named('ok isOk', alwaysTruthy),
  ...named('assert', (step) => alwaysTruthy({ ...step, subject: step.args[0] })),
  ...named('exist exists not.null not.undefined not.false isDefined isNotNull isNotFalse', promiseExists),
  ...named('not.throw not.throws not.Throw doesNotThrow', asyncDoesNotThrow),
  ...named('not.equal not.equals not.eq notStrictEqual', differsFromLiteral),
  // This one converts an object to compare it with a primitive.
  ...named('notEqual', (step) => (isObject(step.subject) ? differsFromLiteral(step) : undefined)),
  ...named('not.include not.includes not.contain not.contains notInclude', lacksLiteral),
  ...named('throw throws Throw', throwsByMistake),
]);
