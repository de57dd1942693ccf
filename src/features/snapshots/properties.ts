import { printed } from '../../adapters/chai/verdict.js';
import { fieldOf, isObject } from '../../platform/safe-reads.js';
import { CHAI_RULE } from '../../values/difference.js';
import { isComposite, isError, keysOf, tagOf, type Fields } from '../../values/reading.js';
import { isEqual } from '../../values/walk.js';
import type { Subject } from './serializers.js';

// Jest's property matchers. The rules are Jest's, odd ones included, since its snapshots must match as they are.
// Only two RegExps are compared here, which Jest takes for equal.

/** Stands for any value that it accepts. It has Jest's shape, so that Jest's own matchers work in its place. */
interface PropertyMatcher {
  $$typeof: symbol;
  asymmetricMatch(value: unknown): boolean;
  toAsymmetricMatcher(): string;
}

const MATCHER = Symbol.for('jest.asymmetricMatcher');

const isMatcher = (value: unknown): value is PropertyMatcher => fieldOf(value, '$$typeof') === MATCHER;

const matcher = (name: string, asymmetricMatch: (value: unknown) => boolean): PropertyMatcher => ({
  $$typeof: MATCHER,
  asymmetricMatch,
  toAsymmetricMatcher: () => name,
});

export const anything = (): PropertyMatcher =>
  matcher('Anything', (value) => value !== null && value !== undefined);

export function any(type: unknown): PropertyMatcher {
  if (typeof type !== 'function') throw new TypeError('expect.any() takes a class, such as Number or Date');
  return matcher(`Any<${type.name || '<anonymous>'}>`, (value) => {
    if (type === Object) return typeof value === 'object';
    if (type === Array) return Array.isArray(value);
    // Object() boxes a primitive, so that 1 is a Number.
    return value !== null && value !== undefined && Object(value) instanceof type;
  });
}

const isRecord = (value: unknown): value is Fields => isComposite(value) && !Array.isArray(value);

/** Whether a wanted value lists some fields, as opposed to being compared whole. */
const isSubset = (wanted: unknown): wanted is Fields =>
  isRecord(wanted) && !isError(wanted) && !['Date', 'Map', 'Set'].includes(tagOf(wanted));

/** Whether a value's content is not in its own fields, as that of a Map or a RegExp is not. */
const hasInnerContent = (value: unknown): boolean =>
  isRecord(value) && (isError(value) || ['Date', 'Map', 'Set', 'RegExp'].includes(tagOf(value)));

const stepTo = (key: PropertyKey): string =>
  typeof key === 'string' && /^[a-z_$][\w$]*$/i.test(key) ? `.${key}` : `[${printed(key)}]`;

/** Yields a sentence for each place where a value does not have the wanted properties. */
export function* misfits(actual: unknown, wanted: unknown, path = ''): Iterable<string> {
  const misfit = (text: string): string =>
    `expected ${path || 'the value'} to be ${text}, got ${printed(actual)}`;
  if (isMatcher(wanted)) {
    if (!wanted.asymmetricMatch(actual)) yield misfit(nameOf(wanted));
  } else if (Array.isArray(wanted)) {
    if (!Array.isArray(actual) || actual.length !== wanted.length)
      yield misfit(`an array of ${wanted.length}`);
    else
      for (const [index, each] of wanted.entries()) yield* misfits(actual[index], each, path + stepTo(index));
  } else if (isSubset(wanted) && !(hasInnerContent(wanted) && hasInnerContent(actual))) {
    for (const key of keysOf(wanted)) {
      if (isObject(actual) && key in actual)
        yield* misfits(Reflect.get(actual, key), wanted[key], path + stepTo(key));
      else yield `expected ${path + stepTo(key)} to exist`;
    }
  } else if (!isEqual(actual, wanted, CHAI_RULE)) yield misfit(printed(wanted));
}

/** Some of Jest's matchers, such as `stringMatching`, have only a name and a sample. */
const nameOf = (wanted: Partial<PropertyMatcher> & { toString(): string }): string =>
  wanted.toAsymmetricMatcher?.() ?? `${wanted.toString()} ${printed(fieldOf(wanted, 'sample'))}`;

/** Returns a copy of a value that fits its properties, with each matcher in the place of what it accepted. */
export function withMatchers(value: unknown, properties: object): Subject {
  let unseen: string | undefined;
  function mask(actual: unknown, wanted: unknown): unknown {
    if (isMatcher(wanted)) return wanted;
    if (Array.isArray(actual) && Array.isArray(wanted))
      return wanted.map((each, index) => mask(actual[index], each));
    if (!isRecord(actual) || !isRecord(wanted)) return actual;
    const masked = Object.keys(wanted).map((key) => [key, mask(actual[key], wanted[key])] as const);
    const copy = { ...actual, ...Object.fromEntries(masked) };
    if (hasInnerContent(actual) && !hasInnerContent(wanted) && !('message' in copy)) {
      const part = isError(actual) ? 'message of the error' : `content of the ${tagOf(actual)}`;
      unseen ??= `with properties, the snapshot leaves out the ${part}: check that separately`;
    }
    return copy;
  }
  return { value: mask(value, properties), hasMatchers: true, unseen };
}
