import { types } from '../../platform/builtins.js';
import { customTypeOf, customTypes } from '../../values/custom-types.js';
import {
  entry,
  ERROR_RULE,
  field,
  item,
  member,
  type Findings,
  type Pair,
  type Rule,
  type Walk,
} from '../../values/difference.js';
import { errorKeysOf } from '../../values/kinds/errors.js';
import { kindOf } from '../../values/kinds/index.js';
import { pairMembers, type AnyMap } from '../../values/kinds/keyed.js';
import { objects } from '../../values/kinds/objects.js';
import { surelyEqual } from '../../values/surely-equal.js';
import { isComposite, isError, isList, keysOf } from '../../values/reading.js';
import { compareByKind } from '../../values/walk.js';
import { isObject } from '../../platform/safe-reads.js';
import { convertedByMatch, customMatches } from './add-type.js';

/** The rule of `shallowDeepEqual`: each field of the expected value must match, and other fields are ignored. */
export const SATISFY_RULE: Rule = {
  ...ERROR_RULE,
  throws: true,
  surelyMatches: (actual, expected) =>
    customTypes.length + customMatches.length === 0 && surelyEqual(actual, expected),
  *compare(actual, expected, walk) {
    const converted = convertedByMatch(actual, expected);
    if (converted) yield walk.instead(converted[0], converted[1], CONVERTED_RULE);
    else yield* satisfy(actual, expected, walk);
  },
};

/** The rule for a pair that an `addMatch` handler returned, which must not be converted again. */
const CONVERTED_RULE: Rule = { ...SATISFY_RULE, compare: satisfy };

function* satisfy(actual: unknown, expected: unknown, walk: Walk): Findings {
  const type = customTypeOf(expected);
  if (type?.equal && type === customTypeOf(actual)) {
    if (!type.equal(actual, expected)) yield walk.changed();
  } else if (Object.is(actual, expected)) return;
  else if (isError(actual) && (typeof expected === 'string' || types.isRegExp(expected))) {
    yield walk.into(field('message'), actual.message, expected, SATISFY_RULE);
  } else if (types.isRegExp(expected) && typeof actual === 'string') {
    if (actual.search(expected) < 0) yield walk.changed('the text does not match the pattern');
  } else if (!isObject(actual) || !isComposite(expected)) yield walk.changed();
  else yield* satisfyObject(actual, expected, walk);
}

function* satisfyObject(actual: object, expected: object, walk: Walk): Findings {
  const hasFields = !types.isDate(actual) && !types.isMap(actual);
  if (isList(actual) && isList(expected) && (Array.isArray(actual) || Array.isArray(expected))) {
    yield* satisfyItems(actual, expected, walk);
  } else if (types.isMap(actual) && types.isMap(expected)) yield* satisfyEntries(actual, expected, walk);
  else if (types.isSet(actual) && types.isSet(expected)) yield* satisfyMembers(actual, expected, walk);
  else if (isError(expected) && (!isError(actual) || actual.constructor === expected.constructor)) {
    yield* satisfyFields(actual, expected, ['message', ...errorKeysOf(expected)], walk);
  } else if (hasFields && kindOf(expected) === objects)
    yield* satisfyFields(actual, expected, keysOf(expected), walk);
  else yield* compareByKind(actual, expected, walk);
}

function* satisfyFields(actual: object, expected: object, keys: PropertyKey[], walk: Walk): Findings {
  for (const key of keys) {
    const wanted: unknown = Reflect.get(expected, key);
    if (wanted === undefined) continue;
    yield key in actual
      ? walk.into(field(key), Reflect.get(actual, key), wanted, SATISFY_RULE)
      : walk.missing(field(key), wanted);
  }
}

function* satisfyItems(actual: ArrayLike<unknown>, expected: ArrayLike<unknown>, walk: Walk): Findings {
  for (let index = 0; index < Math.max(actual.length, expected.length); index++) {
    if (index >= expected.length) yield walk.extra(item(index), actual[index]);
    else if (index >= actual.length) yield walk.missing(item(index), expected[index]);
    else yield walk.into(item(index), actual[index], expected[index], SATISFY_RULE);
  }
}

function* satisfyEntries(actual: AnyMap, expected: AnyMap, walk: Walk): Findings {
  for (const [key, wanted] of expected) {
    if (actual.has(key)) yield walk.into(entry(key), actual.get(key), wanted, SATISFY_RULE);
    else if (wanted !== undefined) yield walk.missing(entry(key), wanted);
  }
}

/** Compares two Sets. Every member of each Set must match some member of the other. */
function* satisfyMembers(actual: Set<unknown>, expected: Set<unknown>, walk: Walk): Findings {
  // Pair up the equal members first, which takes linear time. Only the remaining members need a search.
  const { missing, extra } = yield* pairMembers(actual, expected, walk);
  const actualObjects = [...actual].filter(isComposite);
  const expectedObjects = [...expected].filter(isComposite);
  // An unpaired primitive can only match an object, unless an `addMatch` handler converts it.
  const mayMatchAny = (value: unknown): boolean => isComposite(value) || customMatches.length > 0;
  for (const each of extra) {
    const partners = mayMatchAny(each) ? expected : expectedObjects;
    if (!(yield* some(partners, (wanted) => walk.probe(each, wanted, SATISFY_RULE))))
      yield walk.extra(member(each), each);
  }
  for (const wanted of missing) {
    const partners = mayMatchAny(wanted) ? actual : actualObjects;
    if (!(yield* some(partners, (each) => walk.probe(each, wanted, SATISFY_RULE))))
      yield walk.missing(member(wanted), wanted);
  }
}

function* some(members: Iterable<unknown>, probe: (each: unknown) => Pair): Findings<boolean> {
  for (const each of members) if (yield probe(each)) return true;
  return false;
}
