import { libraries } from '../../platform/libraries.js';
import { fieldOf, isObject, textOf } from '../../platform/safe-reads.js';
import { isKarmasText } from './karma-values.js';
import { serialize, SHADOW_ROOT, styleOf, type Style, type Styles, type Subject } from './serializers.js';

interface Comparison {
  /** The text to store. */
  actual: string;
  isMatch: boolean;
  /** What the snapshot leaves out, if it would pass whatever the value holds there. */
  unseen?: string;
}

interface Rules {
  styles: Styles;
  /** Whether the snapshot holds this text. Absent if there is no snapshot. */
  isStored?: (text: string) => boolean;
  isUpdating: boolean;
  /** Whether the snapshot of an error is in Vitest's form, which holds the whole error. */
  isVitests?: boolean;
  /** The snapshot, if chai-karma-snapshot may have written it. */
  karmaText?: string;
}

const OLD_SNAPSHOT = 'this snapshot leaves out the shadow roots of the value: run with UPDATE=1 to add them';

const EMPTY_OBJECT = /\b\w+ (?:\{\}|\[\])/g;

/** Compares a value with its snapshot, in a file or in a call. */
export function compare(given: Subject, rules: Rules): Comparison {
  const { styles, isStored, isUpdating, isVitests, karmaText } = rules;
  const subject = isVitests && given.error ? { value: given.error } : given;
  const actual = serialize(subject, styles[0]);
  const unseen = subject.unseen ?? unseenContent(subject.value, actual);
  if (!isStored) return { actual, isMatch: false, unseen };
  function matches(shadowRoots: boolean): boolean {
    const textIn = (style: Style): string => serialize(subject, style, shadowRoots);
    return !!isStored?.(textIn(styleOf(styles, textIn, isStored)));
  }
  if (isStored(actual) || matches(true)) return { actual, isMatch: true, unseen };
  // Jest, Vitest and our earlier releases store an element without its shadow root.
  if (!isUpdating && actual.includes(SHADOW_ROOT) && matches(false))
    return { actual, isMatch: true, unseen: OLD_SNAPSHOT };
  if (isUpdating || !karmaText || !isKarmasText(subject, karmaText))
    return { actual, isMatch: false, unseen };
  const empty = karmaText.match(EMPTY_OBJECT)?.find((each) => !actual.includes(each));
  const lost =
    empty && `this snapshot has ${empty} whatever the value holds: run with UPDATE=1 to add the content`;
  return { actual, isMatch: true, unseen: lost ?? unseen };
}

/** The built-in types that keep their content where pretty-format does not look, and what to snapshot instead. */
const ADVICE = new Map([
  ['Promise', 'await it'],
  ['WeakRef', 'use its deref()'],
  ...['WeakMap', 'WeakSet'].map((type) => [type, 'check its entries by their keys'] as const),
  ...['Response', 'Request', 'Blob', 'File'].map((type) => [type, 'use its fields or its text()'] as const),
  ...[
    'Headers',
    'URLSearchParams',
    'FormData',
    'Generator',
    'Array Iterator',
    'Map Iterator',
    'Set Iterator',
  ].map((type) => [type, 'spread it into an array'] as const),
]);

/** Explains a snapshot that is only `Name {}` although the value has content. A part of a larger value is not judged. */
function unseenContent(value: unknown, text: string): string | undefined {
  if (!/^(?:[\w$]+ )?\{\}$/.test(text) || !isObject(value) || fieldOf(value, 'toJSON')) return undefined;
  const advice =
    ADVICE.get(textOf(value, Symbol.toStringTag) ?? '') ??
    (hasPrivateFields(fieldOf(value, 'constructor')) ? 'give its class a toJSON(), or add a serializer' : '');
  return advice ? `the snapshot is ${text} whatever the value holds: ${advice}` : undefined;
}

function hasPrivateFields(type: unknown): boolean {
  if (typeof type !== 'function') return false;
  const source = Function.prototype.toString.call(type);
  const tokens = source.includes('#') ? [...libraries.jsTokens().default(source)] : [];
  const code = tokens.filter((token) => !/WhiteSpace|LineTerminator|Comment/.test(token.type));
  // A private method or a static field is no content of the value.
  const isField = (at: number): boolean =>
    code[at]?.type === 'PrivateIdentifier' &&
    !['.', '?.', 'static'].includes(code[at - 1]?.value ?? '') &&
    !['(', 'in'].includes(code[at + 1]?.value ?? '');
  return code.some((_token, at) => isField(at)) || hasPrivateFields(Object.getPrototypeOf(type));
}

const withoutLineEnds = (text: string): string =>
  text
    .split('\n')
    .map((line) => line.trimEnd())
    .join('\n');

/** Removes what a formatter of code may add, drop or swap. */
const withoutLayout = (text: string): string => text.replace(/[\s"'\\,;()]/g, '');

/** Names the tool that may have made a stored text out of the actual one. `isCode` says that Prettier formats it. */
export function damageTo(stored: string, actual: string, isCode = false): string | undefined {
  if (stored !== actual && stored === withoutLineEnds(actual))
    return 'The snapshot lacks only the spaces at the ends of lines: an editor or Prettier may have trimmed them.';
  if (isCode && withoutLayout(stored) === withoutLayout(actual))
    return 'The snapshot differs only in spaces and punctuation: Prettier may have formatted it as code.';
  return undefined;
}
