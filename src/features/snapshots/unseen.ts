import { libraries } from '../../platform/libraries.js';
import { fieldOf, isObject, textOf } from '../../platform/safe-reads.js';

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
export function unseenContent(value: unknown, text: string): string | undefined {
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
