import { types } from 'node:util';
import type { Plugin } from 'pretty-format';
import { fieldOf } from '../platform/errors.js';
import { load } from '../platform/load.js';
import { shared } from '../platform/shared.js';

/** `verbose` has `Object {` and escaped quotes, as Karma and Jest before 29 wrote them. */
export type Style = 'verbose' | 'terse';

const added = shared('serializers', (): Plugin[] => []);

/** Adds a pretty-format plugin for snapshots. The last one added is asked first. */
export function addSerializer(serializer: Plugin): void {
  const has = (name: string): boolean => typeof fieldOf(serializer, name) === 'function';
  if (!has('test') || !(has('serialize') || has('print'))) {
    throw new TypeError(
      'addSerializer() takes a pretty-format plugin: { test, serialize } or { test, print }',
    );
  }
  added.unshift(serializer);
}

/** While async scopes are followed, Node keeps changing ids on each promise. */
const promises: Plugin = { test: types.isPromise, serialize: () => 'Promise {}' };

export function serialize(value: unknown, style: Style): string {
  const { format, plugins } = load('pretty-format');
  const { DOMCollection, DOMElement, Immutable, ReactElement, ReactTestComponent } = plugins;
  return format(value, {
    escapeRegex: true,
    escapeString: style === 'verbose',
    printBasicPrototype: style === 'verbose',
    printFunctionName: false,
    plugins: [...added, DOMCollection, DOMElement, Immutable, ReactElement, ReactTestComponent, promises],
  });
}
