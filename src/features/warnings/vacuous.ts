import type { Call } from '../../explain/evidence.js';
import { observed } from '../../observe/attempt.js';
import { asText } from '../../observe/kept-error.js';
import { types } from '../../platform/builtins.js';
import { fieldOf, isObject, textOf } from '../../platform/safe-reads.js';
import { captureSite, type Site } from '../../platform/site.js';
import { withoutStubs } from '../../platform/stubs.js';
import { syntax } from '../../syntax/on-demand.js';
import type { Form } from '../../syntax/written-step.js';
import type { Detector } from './detector.js';

/** A link of a chain, or a function of `assert`, that has passed. */
interface Step extends Pick<Call, 'subject' | 'args' | 'flags'> {
  /** What came of the last function that an assertion called: a promise, or an error with this message. */
  returnsPromise: boolean;
  thrown: string | undefined;
}

/** Why a step cannot fail, if its source has the given form. */
type Doubt = { detail: string; form?: Form; name?: string };

/** A rule runs for each passing step of its name, so it must be cheap until it has a doubt. */
type Rule = (step: Step) => Doubt | false;

/** The most doubts of one test to look up in the source. A test with more repeats them in a loop. */
const MAX_DOUBTS = 20;

/** Finds assertions that cannot fail. Their values raise a doubt, and the source must confirm it. */
export const vacuous: Detector = (run, warn) => {
  let doubts: (Doubt & { site: Site })[] = [];
  let thrown: string | undefined;
  let returnsPromise = false;
  run.moments.attemptStarts.on(() => (doubts = []));
  run.checks.subjectEnds.on(({ kind, value }) => {
    thrown = kind === 'threw' ? textOf(value, 'message') : undefined;
    returnsPromise = types.isPromise(value);
  });
  run.checks.checkIsBlind.on(function onBlind(detail) {
    if (observed.attempt && doubts.length < MAX_DOUBTS)
      doubts[doubts.length] = { detail, site: asText(captureSite(onBlind)) };
  });
  run.checks.stepPasses.on(function onPass(name, subject, args, flags) {
    const rule = RULES[flags?.['negate'] ? `not.${name}` : name];
    if (!rule || doubts.length >= MAX_DOUBTS || flags?.['eventually']) return;
    const doubt = rule({ subject, args: args ?? [], flags: flags ?? {}, returnsPromise, thrown });
    if (doubt) doubts[doubts.length] = { ...doubt, site: withoutStubs(() => asText(captureSite(onPass))) };
  });

  return ({ attempt }) => {
    for (const { site, detail, form, name } of doubts)
      if (!form || syntax().isWrittenAs(site, form, name)) warn(attempt, { site, detail });
  };
};

/** `expect(load()).to.exist` with an async `load`. Any other function may return a promise only sometimes. */
const promiseExists: Rule = ({ subject }) =>
  types.isPromise(subject) && {
    form: 'unawaited call',
    detail: 'a promise always exists and is truthy: await it',
  };

/** `ok` on a promise, or on a spy's method that lacks its call. */
const alwaysTruthy: Rule = (step) =>
  typeof step.subject === 'function'
    ? { form: 'spy method', detail: 'this method of a spy is not called, and a function is truthy: add (…)' }
    : promiseExists(step);

/** `not.throw` on an async function, or on a function that only calls one. */
const asyncDoesNotThrow: Rule = ({ subject, returnsPromise }) => {
  const detail = 'an async function rejects, and never throws: await its call';
  if (types.isAsyncFunction(subject)) return { detail };
  return returnsPromise && { form: 'wrapped call', detail };
};

const differsFromLiteral: Rule = ({ subject, args, flags }) => {
  // A plugin may have taught `equal` to compare values that have `equals` by their content.
  if (!isObject(args[0]) || flags['deep'] || fieldOf(subject, 'equals')) return false;
  return { form: 'new operand', detail: 'nothing is identical to a new object: compare with deep' };
};

/** In any other object than these, `include` looks for the literal's properties. */
const lacksLiteral: Rule = (step) => {
  const isList = Array.isArray(step.subject) || types.isSet(step.subject) || types.isMap(step.subject);
  const doubt = isList && differsFromLiteral(step);
  return doubt && { ...doubt, form: 'new argument' };
};

/** A bare `throw` that a misspelt variable satisfies. A missing method does not count: the test may prove it gone. */
const throwsByMistake: Rule = ({ args, thrown }) => {
  const isBare = args[1] === undefined && (args[0] === undefined || args[0] === Error);
  const name = isBare && withoutStubs(() => /^([\w$]+) is not defined$/.exec(thrown ?? '')?.[1]);
  if (!name) return false;
  return {
    form: 'misused name',
    name,
    detail: `it passes on the test's own mistake (${thrown}): name the error`,
  };
};

/** The rules by link (with `not.` if negated) or function of `assert`. It is no Map, since a test may spy on those. */
const RULES = Object.create(null) as Record<string, Rule | undefined>;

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
