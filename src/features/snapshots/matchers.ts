import { addAssertForm, plugin, useMessage, type Assertion, type Utils } from '../../adapters/chai/plugin.js';
import { explanations, verdict, type Mismatch } from '../../adapters/chai/verdict.js';
import { line, locationText, span, textBlock } from '../../report/spans.js';
import { useSnapshots } from './index.js';
import { addSerializer } from './serializers.js';
import type { Refusal, Request } from './session.js';

/** `matchSnapshot` and `toMatchSnapshot`. */
export const snapshotMatchers = plugin((chai, utils) => {
  useSnapshots();
  chai.Assertion.addMethod('matchSnapshot', function (lang, update) {
    if (typeof (lang ?? '') !== 'string') throw notAString('matchSnapshot() takes a language');
    match(this, utils, { lang: (lang ?? undefined) as string | undefined, update: update === true });
  });
  chai.Assertion.addMethod('toMatchSnapshot', function (message) {
    if (typeof message === 'object' && message) throw notAString('toMatchSnapshot() takes a hint');
    useMessage(this, utils, message);
    match(this, utils, { hint: typeof message === 'string' ? message : undefined });
  });
  addAssertForm(chai, 'matchSnapshot', 'matchSnapshot', 1);
  chai.expect['addSnapshotSerializer'] = addSerializer;
});

const notAString = (usage: string): Error =>
  new TypeError(`${usage}, as a string; property matchers are not supported`);

function match(assertion: Assertion, utils: Utils, request: Omit<Request, 'value'>): void {
  if (utils.flag(assertion, 'negate')) throw new TypeError('a snapshot cannot be matched under not');
  const session = useSnapshots();
  if (!session)
    throw new Error('snapshots need a running test and the hooks: mocha --require mocha-lucid/hooks');
  const refusal = session.match({ value: utils.flag(assertion, 'object'), ...request });
  verdict(assertion, utils, refusal === undefined, () => mismatchOf(refusal as Refusal));
}

function mismatchOf({ actual, expected, location, obstacle }: Refusal): Mismatch {
  const place = locationText(location);
  const updatable = obstacle === undefined;
  const reason = obstacle && `It cannot be updated: ${obstacle}.`;
  if (expected === undefined) {
    const advice = reason ?? 'Run with UPDATE=1, and commit the file.';
    return {
      message: `${place} has no such snapshot, and none is written on a CI server\n${advice}`,
      updatable,
    };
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
