import {
  addAssertForm,
  plugin,
  useMessage,
  type Assertion,
  type Method,
} from '../../adapters/chai/plugin.js';
import { explanations, printed, verdict, type Mismatch } from '../../adapters/chai/verdict.js';
import { fieldOf, isObject } from '../../platform/safe-reads.js';
import { line, locationText, span, textBlock } from '../../report/spans.js';
import { isComposite, isError } from '../../values/reading.js';
import { useSnapshots } from './index.js';
import { any, anything, misfits, withMatchers } from './properties.js';
import { addSerializer, type Subject } from './serializers.js';
import type { Refusal, Request, Session } from './session.js';

declare global {
  namespace Chai {
    interface Assertion {
      matchSnapshot(lang?: string | null, update?: boolean): Assertion;
      toMatchSnapshot(hint?: string): Assertion;
      /** Checks `properties`, and stores each matcher among them in the place of its value. */
      toMatchSnapshot(properties: object, hint?: string): Assertion;
      /** Compares the value with `snapshot`, which a run writes into this call. */
      matchInlineSnapshot(snapshot?: string, message?: string): Assertion;
      matchInlineSnapshot(properties: object, snapshot?: string, message?: string): Assertion;
      toMatchInlineSnapshot: Assertion['matchInlineSnapshot'];
      /** Calls the function, and compares the message of its error with a snapshot. */
      toThrowErrorMatchingSnapshot(hint?: string): Assertion;
      toThrowErrorMatchingInlineSnapshot(snapshot?: string, message?: string): Assertion;
    }
    interface Assert {
      matchSnapshot(value: unknown, lang?: string | null, message?: string): void;
      /** Compares the value with `snapshot`, which a run writes into this call. */
      matchInlineSnapshot(value: unknown, snapshot?: string, message?: string): void;
    }
    interface ExpectStatic {
      /** Among a snapshot's properties, stands for any value of this class. */
      any(type: Function): unknown;
      /** Among a snapshot's properties, stands for any value but null and undefined. */
      anything(): unknown;
    }
  }
}

/** Flags a call of `assert.matchInlineSnapshot`, where the snapshot is the second argument. */
const ASSERT_FORM = 'snapshotFollowsValue';

/** The most properties to name that do not fit. */
const MAX_MISFITS = 10;

const NO_MESSAGE = 'the snapshot is undefined, since the thrown value has no message: catch it, and match it';

/** Makes what is compared with the snapshot out of the assertion's subject, or fails before any comparison. */
type Take = (subject: unknown, assertion: Assertion) => Subject | Mismatch;

/** Gives the session what was taken, or nothing if the assertion has failed already. */
type Ask = (session: Session, candidate: Subject | undefined) => Refusal | undefined;

const takeValue: Take = (value) => ({ value });

const takeMasked =
  (properties: object): Take =>
  (value) => {
    if (!isComposite(value)) return { message: `expected an object with properties, got ${printed(value)}` };
    const found = [...misfits(value, properties)];
    if (found.length === 0) return withMatchers(value, properties);
    if (found.length > MAX_MISFITS)
      found.splice(MAX_MISFITS, Infinity, `… and ${found.length - MAX_MISFITS} more`);
    return { message: found.join('\n') };
  };

/** Calls a function, and returns what it throws. */
function thrownBy(action: Function): unknown {
  try {
    Reflect.apply(action, undefined, []);
  } catch (error) {
    return error;
  }
  return undefined;
}

/** What Jest 30 stores of an error: its message, and a line for each cause that is an error or a string. */
function messageWithCauses(error: object): unknown {
  const causes: string[] = [];
  const seen = new Set<unknown>([error]);
  for (let cause = fieldOf(error, 'cause'); !seen.has(cause); cause = fieldOf(cause, 'cause')) {
    if (typeof cause === 'string') causes.push(cause);
    if (!isObject(cause) || !isError(cause)) break;
    causes.push(cause.message);
    seen.add(cause);
  }
  const message = fieldOf(error, 'message');
  return causes.length === 0 ? message : [String(message), ...causes].join('\nCause: ');
}

const takeError: Take = (subject, assertion) => {
  // chai-as-promised gives an assertion a `then`, and after `eventually.be.rejected` the subject is the error.
  const isRejection = Object.hasOwn(assertion, 'then') && isError(subject);
  if (typeof subject !== 'function' && !isRejection)
    return { message: `expected a function that throws, got ${printed(subject)}` };
  const error = typeof subject === 'function' ? thrownBy(subject) : subject;
  if (isObject(error)) {
    const value = messageWithCauses(error);
    return { value, error, unseen: value === undefined ? NO_MESSAGE : undefined };
  }
  const outcome = error === undefined ? 'did not' : `threw ${printed(error)}`;
  return { message: `expected the function to throw an error, but it ${outcome}` };
};

/** Splits off the properties that Jest's matchers take as an optional first argument. */
const withProperties = (args: unknown[]): [Take, unknown[]] =>
  isComposite(args[0]) ? [takeMasked(args[0]), args.slice(1)] : [takeValue, args];

/** `matchSnapshot` and `matchInlineSnapshot`, and Jest's snapshot matchers. */
export const snapshotMatchers = plugin((chai, utils) => {
  useSnapshots();

  function match(assertion: Assertion, take: Take, ask: Ask): void {
    if (utils.flag(assertion, 'negate')) throw new TypeError('a snapshot cannot be matched under not');
    const session = useSnapshots();
    if (!session) throw new Error('snapshots need a running test and the hooks: require mocha-lucid/hooks');
    const taken = take(utils.flag(assertion, 'object'), assertion);
    const refusal = ask(session, 'value' in taken ? taken : undefined);
    const mismatch = 'value' in taken ? refusal && mismatchOf(refusal) : taken;
    verdict(assertion, utils, mismatch === undefined, () => mismatch as Mismatch);
  }

  function inFile(assertion: Assertion, take: Take, request: Partial<Request>): void {
    const isSoft = utils.flag(assertion, 'lucidSoft') === true;
    match(assertion, take, (session, candidate) => session.match({ ...request, candidate, isSoft }));
  }

  function withHint(assertion: Assertion, take: Take, [hint]: unknown[]): void {
    if (typeof hint === 'object') optionalString(hint, 'the hint of a snapshot');
    useMessage(assertion, utils, hint);
    inFile(assertion, take, { hint: typeof hint === 'string' ? hint : undefined });
  }

  function inCall(assertion: Assertion, take: Take, [snapshot, message]: unknown[], position: number): void {
    const stored = optionalString(snapshot, 'an inline snapshot');
    useMessage(assertion, utils, message);
    match(assertion, take, (session, found) => found && session.matchInline(found, { stored, position }));
  }

  chai.Assertion.addMethod('matchSnapshot', function (given, update) {
    const lang = optionalString(
      given,
      'for property matchers, use toMatchSnapshot(): the language of matchSnapshot()',
    );
    inFile(this, takeValue, { lang, update: update === true });
  });
  chai.Assertion.addMethod('toMatchSnapshot', function (...args) {
    withHint(this, ...withProperties(args));
  });
  chai.Assertion.addMethod('toThrowErrorMatchingSnapshot', function (...args) {
    withHint(this, takeError, args);
  });
  for (const name of ['matchInlineSnapshot', 'toMatchInlineSnapshot']) {
    chai.Assertion.addMethod(name, function (...args) {
      if (utils.flag(this, ASSERT_FORM)) return inCall(this, takeValue, args, 1);
      const [take, rest] = withProperties(args);
      inCall(this, take, rest, args.length - rest.length);
    });
  }
  chai.Assertion.addMethod('toThrowErrorMatchingInlineSnapshot', function (...args) {
    inCall(this, takeError, args, 0);
  });
  addAssertForm(chai, 'matchSnapshot', 'matchSnapshot', 1);
  chai.assert['matchInlineSnapshot'] = (value: unknown, snapshot: unknown, message: unknown): void => {
    const assertion = new chai.Assertion(value, message, chai.assert['matchInlineSnapshot'], true);
    utils.flag(assertion, ASSERT_FORM, true);
    (assertion as Assertion & { matchInlineSnapshot: Method }).matchInlineSnapshot(snapshot);
  };
  chai.expect['addSnapshotSerializer'] = addSerializer;
  // Another plugin may have added these names with its own meaning.
  for (const [name, create] of Object.entries({ any, anything }))
    if (!Reflect.has(chai.expect, name)) chai.expect[name] = create;
});

function optionalString(given: unknown, name: string): string | undefined {
  if (given === undefined || given === null || typeof given === 'string') return given ?? undefined;
  throw new TypeError(`${name} must be a string, not ${printed(given)}`);
}

function mismatchOf({ actual, expected, location, obstacle, cause }: Refusal): Mismatch {
  const place = locationText(location);
  const updatable = obstacle === undefined;
  const reason = obstacle && `It cannot be updated: ${obstacle}.`;
  if (expected === undefined) {
    const missing = cause
      ? `the snapshot at ${place} is under another suite\n${cause}: restore the file, or run with UPDATE=1.`
      : `${place} has no such snapshot, and none is written on a CI server\nRun with UPDATE=1, and commit the file.`;
    const message = obstacle
      ? `there is no snapshot at ${place}, and none can be written: ${obstacle}\nThe value is:\n${actual}`
      : missing;
    return { message, updatable };
  }
  const headline = line('expected the value to match the snapshot at ', span('pending', place));
  const causes = cause ? [cause] : [];
  return {
    message: [
      `expected the value to match the snapshot at ${place}`,
      ...causes,
      reason ?? 'Run with UPDATE=1 to accept it.',
    ].join('\n'),
    values: { actual, expected },
    updatable,
    explain: (context) => [
      textBlock(headline, ...causes, ...(reason ? [reason] : [])),
      { kind: 'diff', rows: explanations().contrastTexts(actual, expected, context.printer.budget, '') },
    ],
  };
}
