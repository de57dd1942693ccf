import type { Call } from '../../explain/evidence.js';
import { types } from '../../platform/builtins.js';
import { fieldOf, isObject } from '../../platform/safe-reads.js';
import { withoutStubs } from '../../platform/stubs.js';
import type { WrittenStep } from '../../syntax/written-step.js';

/** A link of a chain, or a function of `assert`, that has passed. */
interface Step extends Pick<Call, 'subject' | 'args' | 'flags'> {
  /** What came of the last function that an assertion called: a promise, or an error with this message. */
  returnsPromise: boolean;
  thrown: string | undefined;
}

export interface Doubt {
  detail: string;
  /** Text that the file must have if the doubt is right. It spares other files the parser. */
  needs?: RegExp;
  isConfirmed: (written: WrittenStep) => boolean;
}

/** A rule runs for each passing step of its name, so it must be cheap until it has a doubt. */
type Rule = (step: Step) => Doubt | false;

/** `expect(load()).to.exist` with an async `load`. Any other function may return a promise only sometimes. */
const UNAWAITED: Doubt = {
  detail: 'a promise always exists and is truthy: await it',
  isConfirmed: ({ isUnawaitedAsyncCall, isLast }) => isUnawaitedAsyncCall && isLast,
};

const promiseExists: Rule = ({ subject }) => types.isPromise(subject) && UNAWAITED;

/** The methods of sinon's spies that answer a question. */
const SPY_METHODS = String.raw`(?:(?:always|never)?[cC]alled(?:Once)?(?:With\w*|On|(?:Immediately)?(?:Before|After))|threw|returned)`;
const SPY_METHOD = new RegExp(`^${SPY_METHODS}$`);

const UNCALLED_SPY_METHOD: Doubt = {
  detail: 'this method of a spy is not called, and a function is truthy: add (…)',
  needs: new RegExp(String.raw`\b${SPY_METHODS}\b(?!\s*\()`),
  isConfirmed: ({ subjectMember }) => SPY_METHOD.test(subjectMember ?? ''),
};

/** `ok` on a promise, or on a spy's method that lacks its call. */
const alwaysTruthy: Rule = (step) =>
  typeof step.subject === 'function' ? UNCALLED_SPY_METHOD : promiseExists(step);

/** `not.throw` on an async function, or on a function that only calls one. */
const asyncDoesNotThrow: Rule = ({ subject, returnsPromise }) => {
  const isAsync = types.isAsyncFunction(subject);
  if (!isAsync && !returnsPromise) return false;
  return {
    detail: 'an async function rejects, and never throws: await its call',
    isConfirmed: ({ onlyCallsAsync }) => isAsync || onlyCallsAsync,
  };
};

/** A negation in one statement with a literal that is an argument, or the subject of `should`. */
const NEGATED_LITERAL =
  /\bnot(?:[\s.\w]*\(|[\s.\w]*\([^;]{0,500}?,)\s*(?:[[{]|new )|(?:[\]}]\s*\)?|\bnew [^;]{0,200}?\))\s*(?:,[^;]{0,200}?\))?[\s.\w]*\.not\b/;

const differsFromLiteral: Rule = ({ subject, args, flags }) => {
  // A plugin may have taught `equal` to compare values that have `equals` by their content.
  if (!isObject(args[0]) || flags['deep'] || fieldOf(subject, 'equals')) return false;
  return {
    detail: 'nothing is identical to a new object: compare with deep',
    needs: NEGATED_LITERAL,
    isConfirmed: ({ hasNewArgument, hasNewSubject }) => hasNewArgument || hasNewSubject,
  };
};

/** In any other object than these, `include` looks for the literal's properties. */
const lacksLiteral: Rule = (step) => {
  const isList = Array.isArray(step.subject) || types.isSet(step.subject) || types.isMap(step.subject);
  const doubt = isList && differsFromLiteral(step);
  return doubt && { ...doubt, isConfirmed: ({ hasNewArgument }) => hasNewArgument };
};

/** A bare `throw` that a misspelt variable satisfies. A missing method does not count: the test may prove it gone. */
const throwsByMistake: Rule = ({ args, thrown }) => {
  const isBare = args[1] === undefined && (args[0] === undefined || args[0] === Error);
  const name = isBare && withoutStubs(() => /^([\w$]+) is not defined$/.exec(thrown ?? '')?.[1]);
  if (!name) return false;
  return {
    detail: `it passes on the test's own mistake (${thrown}): name the error`,
    isConfirmed: ({ misuses, isLast }) => isLast && misuses(name),
  };
};

/** The rules by link (with `not.` if negated) or function of `assert`. It is no Map, since a test may spy on those. */
export const RULES = Object.create(null) as Record<string, Rule | undefined>;

function add(names: string, rule: Rule): void {
  for (const name of names.split(' ')) RULES[name] = rule;
}

add('ok isOk', alwaysTruthy);
add('assert', (step) => alwaysTruthy({ ...step, subject: step.args[0] }));
add('exist exists not.null not.undefined not.false isDefined isNotNull isNotFalse', promiseExists);
add('not.throw not.throws not.Throw doesNotThrow', asyncDoesNotThrow);
add('not.equal not.equals not.eq notStrictEqual', differsFromLiteral);
// This one converts an object to compare it with a primitive.
add('notEqual', (step) => isObject(step.subject) && differsFromLiteral(step));
add('not.include not.includes not.contain not.contains notInclude', lacksLiteral);
add('throw throws Throw', throwsByMistake);
