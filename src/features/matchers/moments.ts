import type { Moment, unitOfTime } from 'moment';
import {
  addAssertForms,
  plugin,
  useMessage,
  type Assertion,
  type Plugin,
  type Utils,
} from '../../adapters/chai/plugin.js';
import { explanations, printed, verdict, type Mismatch } from '../../adapters/chai/verdict.js';
import { types } from '../../platform/builtins.js';
import { optionalPeer } from '../../platform/modules.js';
import { dim, line, span, textBlock } from '../../report/spans.js';
import { gapText } from '../../values/kinds/dates.js';

const RELATIONS = {
  same: { method: 'isSame', isOpposite: false, words: 'the same as' },
  before: { method: 'isBefore', isOpposite: false, words: 'before' },
  after: { method: 'isAfter', isOpposite: false, words: 'after' },
  // Negating the opposite test takes one comparison, whereas Moment's `isSameOrBefore` makes two.
  sameOrBefore: { method: 'isAfter', isOpposite: true, words: 'the same as or before' },
  sameOrAfter: { method: 'isBefore', isOpposite: true, words: 'the same as or after' },
} as const;

type Relation = keyof typeof RELATIONS;
type Unit = NonNullable<unitOfTime.StartOf>;

const FLAG = 'moment.relations';
const INCLUSIVITIES = ['()', '[]', '(]', '[)'] as const;
const UNITS = new Set('year quarter month week isoWeek day date hour minute second millisecond'.split(' '));

/** Adds matchers that compare Dates and Moments to a given accuracy, such as 'day'. */
export const moments: Plugin = plugin((chai, utils) => {
  const { Assertion } = chai;
  const relationsOf = (assertion: Assertion): Relation[] =>
    (utils.flag(assertion, FLAG) as Relation[] | undefined) ?? [];
  for (const name of Object.keys(RELATIONS) as Relation[]) {
    const choose = function (this: Assertion): void {
      utils.flag(this, FLAG, [...relationsOf(this), name]);
    };
    const refuseCall = (): never => {
      throw new TypeError(`${name} is a flag, not a method: write .${name}.moment(date)`);
    };
    // Chai already defines `same`, so the property has to be overwritten.
    if (name === 'same') Assertion.overwriteProperty(name, () => choose);
    else {
      // Avoid `addChainableMethod`, which is slower than the comparison itself. The proxy only rejects a call.
      Assertion.addProperty(name, function () {
        choose.call(this);
        return new Proxy(refuseCall, { get: (_target, key): unknown => Reflect.get(this, key) });
      });
    }
    addAssertForms(chai, `${name}Moment`, `${name}.moment`, 2);
  }
  Assertion.addMethod('moment', function (date, accuracy, message) {
    useMessage(this, utils, message);
    const [relation = 'same', other] = new Set(relationsOf(this));
    if (other) throw new TypeError(`moment() takes one flag at a time, not ${relation} and ${other}`);
    utils.flag(this, FLAG, undefined);
    const [actual, expected, unit] = [subjectOf(this, utils), instantOf(date, 'the date'), unitOf(accuracy)];
    const { method, isOpposite, words } = RELATIONS[relation];
    verdict(this, utils, actual[method](expected, unit) !== isOpposite, (not) =>
      mismatchOf(actual, { given: expected }, not, unit, (given = 'the given one') => `${words} ${given}`),
    );
  });
  Assertion.addMethod('betweenMoments', function (from, to, accuracy, given, message) {
    useMessage(this, utils, message);
    const actual = subjectOf(this, utils);
    const [start, end] = [instantOf(from, 'the start'), instantOf(to, 'the end')];
    const [unit, inclusivity] = [unitOf(accuracy), INCLUSIVITIES.find((each) => each === (given ?? '()'))];
    if (!inclusivity) throw new TypeError(`the inclusivity must be (), [], (] or [), not ${printed(given)}`);
    if (end.isBefore(start, unit))
      throw new RangeError(`the start, ${textOf(start)}, is after the end, ${textOf(end)}`);
    const interval: Phrase = (a = 'start', b = 'end') => `in ${inclusivity[0]}${a}, ${b}${inclusivity[1]}`;
    verdict(this, utils, actual.isBetween(start, end, unit, inclusivity), (not) =>
      mismatchOf(actual, { start, end }, not, unit, interval),
    );
  });
  addAssertForms(chai, 'betweenMoments', 'betweenMoments', 4);
});

const subjectOf = (assertion: Assertion, utils: Utils): Moment =>
  instantOf(utils.flag(assertion, 'object'), 'the subject');

const loadMoment = optionalPeer<typeof import('moment')>('moment', 'Comparing moments');

function instantOf(value: unknown, role: string): Moment {
  const moment = loadMoment();
  const isReadable = types.isDate(value) || typeof value === 'number' || typeof value === 'string';
  const instant = moment.isMoment(value)
    ? value
    : isReadable
      ? moment(value, typeof value === 'string' ? moment.ISO_8601 : undefined)
      : undefined;
  if (instant?.isValid()) return instant;
  throw new TypeError(
    `${role} must be a valid Date or Moment, not ${moment.isMoment(value) ? 'an invalid Moment' : printed(value)}`,
  );
}

function unitOf(accuracy: unknown): Unit {
  if (accuracy === undefined || accuracy === null) return 'millisecond';
  const unit = typeof accuracy === 'string' ? loadMoment().normalizeUnits(accuracy as unitOfTime.All) : '';
  if (UNITS.has(unit)) return unit as Unit;
  throw new TypeError(`the accuracy must be a unit from millisecond to year, not ${printed(accuracy)}`);
}

const textOf = (instant: Moment): string => instant.toISOString(true);

/** Puts a relation into words: "before 2020-01-01…" with arguments, and "before the given one" without. */
type Phrase = (...instants: string[]) => string;

function mismatchOf(
  actual: Moment,
  others: Record<string, Moment>,
  not: string,
  unit: Unit,
  phrase: Phrase,
): Mismatch {
  const accuracy = `to the ${unit}`;
  const gapTo = (other: Moment): string => gapText(actual.diff(other));
  const rows = Object.entries(others);
  const gaps = rows.map(([name, other]) => gapTo(other) + (rows.length > 1 ? ` (${name})` : ''));
  const relation = phrase(...Object.values(others).map(textOf));
  return {
    message: `expected ${textOf(actual)} to ${not}be ${relation}, ${accuracy}: it is ${gaps.join(', ')}`,
    explain: () => [
      explanations().expectation('the moment', not, `be ${phrase()}, ${accuracy}`),
      textBlock(
        line('actual  ', span('actual', textOf(actual))),
        ...rows.map(([name, other]) =>
          line(name.padEnd(8), span('expected', textOf(other)), dim(`  actual is ${gapTo(other)}`)),
        ),
      ),
    ],
  };
}
