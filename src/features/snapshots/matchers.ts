import {
  addAssertForm,
  plugin,
  useMessage,
  type Assertion,
  type Method,
  type Utils,
} from '../../adapters/chai/plugin.js';
import { explanations, verdict, type Mismatch } from '../../adapters/chai/verdict.js';
import { line, locationText, span, textBlock } from '../../report/spans.js';
import { useSnapshots } from './index.js';
import { addSerializer } from './serializers.js';
import type { Refusal, Session } from './session.js';

declare global {
  namespace Chai {
    interface Assertion {
      /** Compares the value with `snapshot`, which a run writes into this call. */
      matchInlineSnapshot(snapshot?: string, message?: string): Assertion;
      /** Compares the value with `snapshot`, which a run writes into this call. */
      toMatchInlineSnapshot(snapshot?: string, message?: string): Assertion;
    }
    interface Assert {
      /** Compares the value with `snapshot`, which a run writes into this call. */
      matchInlineSnapshot(value: unknown, snapshot?: string, message?: string): void;
    }
  }
}

/** Flags a call of `assert.matchInlineSnapshot`, where the snapshot is the second argument. */
const ASSERT_FORM = 'snapshotFollowsValue';

/** `matchSnapshot` and `matchInlineSnapshot`, also under Jest's names. */
export const snapshotMatchers = plugin((chai, utils) => {
  useSnapshots();
  chai.Assertion.addMethod('matchSnapshot', function (given, update) {
    const lang = optionalString(given, 'matchSnapshot() takes a language');
    match(this, utils, (session, value) =>
      session.match({ value, lang, update: update === true, isSoft: isSoft(this, utils) }),
    );
  });
  chai.Assertion.addMethod('toMatchSnapshot', function (message) {
    if (typeof message === 'object') optionalString(message, 'toMatchSnapshot() takes a hint');
    useMessage(this, utils, message);
    const hint = typeof message === 'string' ? message : undefined;
    match(this, utils, (session, value) => session.match({ value, hint, isSoft: isSoft(this, utils) }));
  });
  for (const name of ['matchInlineSnapshot', 'toMatchInlineSnapshot']) {
    chai.Assertion.addMethod(name, function (snapshot, message) {
      const stored = optionalString(snapshot, `${name}() takes a snapshot`);
      useMessage(this, utils, message);
      const position = utils.flag(this, ASSERT_FORM) ? 1 : 0;
      match(this, utils, (session, value) => session.matchInline({ value, stored, position }));
    });
  }
  addAssertForm(chai, 'matchSnapshot', 'matchSnapshot', 1);
  chai.assert['matchInlineSnapshot'] = (value: unknown, snapshot: unknown, message: unknown): void => {
    const assertion = new chai.Assertion(value, message, chai.assert['matchInlineSnapshot'], true);
    utils.flag(assertion, ASSERT_FORM, true);
    (assertion as Assertion & { matchInlineSnapshot: Method }).matchInlineSnapshot(snapshot);
  };
  chai.expect['addSnapshotSerializer'] = addSerializer;
});

const isSoft = (assertion: Assertion, utils: Utils): boolean => utils.flag(assertion, 'lucidSoft') === true;

function optionalString(given: unknown, usage: string): string | undefined {
  if (given === undefined || given === null || typeof given === 'string') return given ?? undefined;
  throw new TypeError(`${usage}, as a string; property matchers are not supported`);
}

function match(
  assertion: Assertion,
  utils: Utils,
  ask: (session: Session, value: unknown) => Refusal | undefined,
): void {
  if (utils.flag(assertion, 'negate')) throw new TypeError('a snapshot cannot be matched under not');
  const session = useSnapshots();
  if (!session) throw new Error('snapshots need a running test and the hooks: require mocha-lucid/hooks');
  const refusal = ask(session, utils.flag(assertion, 'object'));
  verdict(assertion, utils, refusal === undefined, () => mismatchOf(refusal as Refusal));
}

function mismatchOf({ actual, expected, location, obstacle }: Refusal): Mismatch {
  const place = locationText(location);
  const updatable = obstacle === undefined;
  const reason = obstacle && `It cannot be updated: ${obstacle}.`;
  if (expected === undefined) {
    const message = obstacle
      ? `there is no snapshot at ${place}, and none can be written: ${obstacle}\nThe value is:\n${actual}`
      : `${place} has no such snapshot, and none is written on a CI server\nRun with UPDATE=1, and commit the file.`;
    return { message, updatable };
  }
  return {
    message: `expected the value to match the snapshot at ${place}\n${reason ?? 'Run with UPDATE=1 to accept it.'}`,
    values: { actual, expected },
    updatable,
    explain: (context) => [
      textBlock(
        line('expected the value to match the snapshot at ', span('pending', place)),
        ...(reason ? [reason] : []),
      ),
      { kind: 'diff', rows: explanations().contrastTexts(actual, expected, context.printer.budget, '') },
    ],
  };
}
