import { addAssertForm, plugin, useMessage, type Assertion, type Utils } from '../../adapters/chai/plugin.js';
import { explanations, verdict, type Mismatch } from '../../adapters/chai/verdict.js';
import { line, locationText, span, textBlock } from '../../report/spans.js';
import { useSnapshots } from './index.js';
import { addSerializer } from './serializers.js';
import type { Refusal } from './session.js';

/** `matchSnapshot` and `toMatchSnapshot`. */
export const snapshotMatchers = plugin((chai, utils) => {
  useSnapshots();
  chai.Assertion.addMethod('matchSnapshot', function (lang, update) {
    if (typeof (lang ?? '') !== 'string') throw notAString('matchSnapshot() takes a language');
    match(this, utils, (lang ?? undefined) as string | undefined, update === true);
  });
  chai.Assertion.addMethod('toMatchSnapshot', function (message) {
    if (typeof message === 'object' && message) throw notAString('toMatchSnapshot() takes a message');
    useMessage(this, utils, message);
    match(this, utils, undefined, false);
  });
  addAssertForm(chai, 'matchSnapshot', 'matchSnapshot', 1);
  chai.expect['addSnapshotSerializer'] = addSerializer;
});

const notAString = (usage: string): Error =>
  new TypeError(`${usage}, as a string; property matchers are not supported`);

function match(assertion: Assertion, utils: Utils, lang: string | undefined, update: boolean): void {
  if (utils.flag(assertion, 'negate')) throw new TypeError('a snapshot cannot be matched under not');
  const use = useSnapshots();
  if (!use) throw new Error('snapshots need a running test and the hooks: mocha --require mocha-lucid/hooks');
  const refusal = use.match({ value: utils.flag(assertion, 'object'), lang, update });
  verdict(assertion, utils, refusal === undefined, () => mismatchOf(refusal as Refusal));
}

function mismatchOf({ actual, expected, location, isUpdatable }: Refusal): Mismatch {
  const place = locationText(location);
  if (expected === undefined) {
    const message = `${place} has no such snapshot, and none is written where CI is set\nRun with UPDATE=1, and commit the file.`;
    return { message, updatable: true };
  }
  const advice = isUpdatable
    ? 'Run with UPDATE=1 to accept it.'
    : 'An earlier test of this title did not pass, so it is not known which snapshot is meant.';
  return {
    message: `expected the value to match the snapshot at ${place}\n${advice}`,
    values: { actual, expected },
    updatable: isUpdatable,
    explain: (context) => [
      textBlock(
        line('expected the value to match the snapshot at ', span('pending', place)),
        ...(isUpdatable ? [] : [advice]),
      ),
      { kind: 'diff', rows: explanations().contrastTexts(actual, expected, context.printer.budget, '') },
    ],
  };
}
