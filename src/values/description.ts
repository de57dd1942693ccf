import { callInspect, inspect, INSPECT, types } from '../platform/builtins.js';
import { textOf } from '../platform/safe-reads.js';
import { withoutStyles } from '../platform/safe-text.js';
import { copyOf, isCollection } from './collections.js';
import { customTypeOf } from './custom-types.js';
import { kindOf } from './kinds/index.js';
import { objects } from './kinds/objects.js';
import { classNameOf, hasMethod, isComposite, peek, tagOf } from './reading.js';

/** How an object describes itself: as built-in data that represents it, or as texts, the most useful first. */
export type Description = { name: string } & ({ data: object } | { texts: string[] });

type Ask = (self: object) => unknown;

/** Matches the marks of a field name that is private by convention: `_name`, `$name`, `name_`. */
const PRIVATE = /^[_$]+|_$/g;

const call = (method: string) => (self: object) => (self as Record<string, () => unknown>)[method]?.();

/** The methods by which an object other than a collection describes itself, the most useful first. */
const METHODS: [PropertyKey, Ask][] = [
  [INSPECT, callInspect],
  ['toJSON', call('toJSON')],
  ['toString', call('toString')],
];

/**
 * Asks an object to describe itself. Returns undefined if its fields say it better, or it has nothing to say.
 * A description changes how a difference is shown, and never whether there is one.
 */
export function descriptionOf(value: unknown): Description | undefined {
  try {
    if (!isComposite(value) || !mayDescribeItself(value)) return undefined;
    if (kindOf(value) !== objects || customTypeOf(value)) return undefined;
    // Some libraries set `constructor` on each instance, and not on the prototype.
    const name = textOf(peek(value, 'constructor'), 'name') || tagOf(value);
    if (!isCollection(value)) return byMethods(value, name);
    // Call none of a collection's other methods. If it is too long to copy, its `toJSON` may never return.
    const data = answerOf(value, copyOf, false);
    return isComposite(data) ? { name, data } : undefined;
  } catch {
    // A Proxy without traps breaks the methods of the Map or Set in it. Node can still look inside.
    const isWrapped = types.isProxy(value) && isBuiltInCollection(value);
    return isWrapped ? { name: 'Proxy', texts: [inspect(value, { breakLength: Infinity })] } : undefined;
  }
}

/** A quick test that rules out most objects. A diff runs it on every object. */
const mayDescribeItself = (value: object): boolean =>
  INSPECT in value ||
  Symbol.iterator in value ||
  'toJSON' in value ||
  peek(value, 'toString') !== peek({}, 'toString');

function isBuiltInCollection(value: unknown): boolean {
  try {
    return value instanceof Map || value instanceof Set;
  } catch {
    return false;
  }
}

function byMethods(value: object, name: string): Description | undefined {
  const texts: string[] = [];
  for (const [method, ask] of METHODS) {
    if (!hasMethod(value, method) || peek(value, method) === peek({}, method)) continue;
    // A class's own custom inspection is written for display, so it is allowed to leave out public fields.
    const isTrusted = method === INSPECT && Object.hasOwn(Reflect.getPrototypeOf(value) ?? value, INSPECT);
    const answer = answerOf(value, ask, isTrusted);
    if (isComposite(answer) && texts.length === 0)
      return standsFor(answer, value) ? { name, data: answer } : undefined;
    if (typeof answer !== 'string' && typeof answer !== 'number') continue;
    const text = withoutStyles(String(answer));
    if (text === '' || text.startsWith('[object ')) continue;
    if (isDecimalOf(texts[0], text)) texts.unshift(text);
    else texts.push(text);
  }
  const named = texts.map((text) => (text.includes(name) && name.length > 1 ? text : `${name}(${text})`));
  return texts.length > 0 ? { name, texts: named } : undefined;
}

/** Whether `text` is the number that `earlier` gave in hexadecimal. Tests write their numbers in decimal. */
const isDecimalOf = (earlier: string | undefined, text: string): boolean =>
  /^-?\d{2,400}$/.test(text) &&
  earlier?.includes(BigInt(text).toString(16)) === true &&
  !earlier.includes(text);

/** Whether `data` can represent the value. A mere selection of the value's fields cannot: it would hide the others. */
function standsFor(data: object, value: object): boolean {
  if (Array.isArray(data) || types.isMap(data) || types.isSet(data)) return true;
  const fields = new Set(Object.keys(value).flatMap((key) => [key, key.replace(PRIVATE, '')]));
  return (classNameOf(data) ?? 'Object') === 'Object' && !Object.keys(data).some((key) => fields.has(key));
}

/** Returns what `ask` gets from a value, unless it throws, changes a field, or leaves out a public field. */
function answerOf(value: object, ask: Ask, isTrusted: boolean): unknown {
  const keys = Object.keys(value);
  // Where a class marks some fields as private, all of them are its internals.
  const hasInternals = isTrusted || keys.some((key) => key.search(PRIVATE) >= 0);
  const unread = new Set<PropertyKey>(hasInternals ? [] : keys.filter((key) => isData(peek(value, key))));
  let isWriting = false;
  const refuse = (): never => {
    isWriting = true;
    throw new TypeError('the value is read-only here');
  };
  const watched = new Proxy(value, {
    get(target, key, receiver): unknown {
      unread.delete(key);
      return Reflect.get(target, key, receiver);
    },
    defineProperty: (target, key, field) =>
      (key in target && Object.is(peek(target, key), field.value)) || refuse(),
    deleteProperty: refuse,
  });
  try {
    ask(watched);
  } catch {
    // Private fields cannot be read through a Proxy. A class that has them has internals.
    unread.clear();
  }
  try {
    return isWriting || unread.size > 0 ? undefined : ask(value);
  } catch {
    return undefined;
  }
}

const isData = (field: unknown): boolean =>
  field !== null && field !== undefined && typeof field !== 'function' && !Number.isNaN(field);

/** Returns the first of their texts by which two values can be told apart. */
export function tellingTexts(actual?: Description, expected?: Description): [string, string] | undefined {
  if (!actual || !expected || !('texts' in actual && 'texts' in expected)) return undefined;
  const pairs = actual.texts.map((text, index): [string, string] => [text, expected.texts[index] ?? text]);
  return pairs.find(([one, other]) => one !== other);
}
