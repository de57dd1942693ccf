import type { NewPlugin } from 'pretty-format';
import { textOf, unlessThrown } from '../../platform/safe-reads.js';
import { hasMethod, isComposite, isError, tagOf, type Fields } from '../../values/reading.js';
import { serialize, type Arrange, type Subject } from './serializers.js';

// chai-karma-snapshot stored values as pretty-format 22 prints them. These plugins print where it differs from today's.

/** The DOM classes that it knew. It took any other for a plain object, such as a NodeList or a custom element. */
const KNOWN_DOM = /^(?:(?:(?:HTML|SVG)\w*)?Element|Text|Comment|DOMStringMap|NamedNodeMap)$/;

const nameOf = (value: object): string => textOf(value.constructor, 'name') || 'Object';

/** It printed the holes of an array as `undefined`, and no bytes of a buffer. */
const lists: NewPlugin = {
  test: (value) =>
    ['ArrayBuffer', 'DataView'].includes(tagOf(value)) ||
    (Array.isArray(value) && Object.keys(value).length < value.length),
  serialize: (value: object, config, indentation, depth, refs, print) =>
    Array.isArray(value)
      ? print([...(value as unknown[])], config, indentation, depth, refs)
      : `${nameOf(value)} []`,
};

/** It printed all symbols of an object, enumerable or not. */
const printFields: NewPlugin['serialize'] = (value: Fields, config, indentation, depth, refs, print) => {
  if (refs.includes(value)) return '[Circular]';
  const inner = indentation + config.indent;
  const text = (each: unknown): string => print(each, config, inner, depth + 1, [...refs, value]);
  const keys = [...Object.keys(value).toSorted(), ...Object.getOwnPropertySymbols(value)];
  const rows = keys.map((key) => `\n${inner}${text(key)}: ${text(value[key])},`);
  return `${nameOf(value)} {${rows.join('')}${rows.length > 0 ? `\n${indentation}` : ''}}`;
};

const isPlain = (value: unknown): boolean =>
  isComposite(value) && tagOf(value) === 'Object' && !isError(value) && !hasMethod(value, 'toJSON');

/** Whether chai-karma-snapshot would have stored this text for the value. */
export function isKarmasText(subject: Subject, stored: string): boolean {
  // Hidden symbols may lead to all of a library's state. A text holds no more values than it has characters.
  let room = stored.length;
  function isUnknownDom(dom: NewPlugin[], value: object): boolean {
    if (room-- < 0) throw new RangeError('the value is larger than its snapshot');
    return dom.some(({ test }) => test(value)) && !KNOWN_DOM.test(nameOf(value));
  }
  const arrange: Arrange = (added, dom, others) => [
    ...added,
    { test: (value: object) => isUnknownDom(dom, value), serialize: printFields },
    ...dom,
    ...others,
    lists,
    { test: isPlain, serialize: printFields },
  ];
  // It could not have stored a value that cannot be printed.
  return unlessThrown(() => serialize(subject, 'verbose', false, arrange)) === stored;
}
