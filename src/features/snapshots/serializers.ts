import type { Plugin } from 'pretty-format';
import { types } from '../../platform/builtins.js';
import { libraries } from '../../platform/libraries.js';
import { processState } from '../../platform/process-state.js';
import { fieldOf } from '../../platform/safe-reads.js';

declare module '../../platform/process-state.js' {
  interface ProcessState {
    serializers?: Plugin[];
  }
}

/**
 * How values are printed. `terse` is the style of today's Jest and Vitest. `escaped` adds escaped quotes, as Vitest
 * before 1 did. `verbose` also writes `Object {`, as Karma and Jest before 29 did.
 */
export const STYLES = ['terse', 'escaped', 'verbose'] as const;
export type Style = (typeof STYLES)[number];

const added = (processState.serializers ??= []);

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

/** Prints a promise without its fields. Node stores changing ids on each promise while async context is tracked. */
const promises: Plugin = { test: types.isPromise, serialize: () => 'Promise {}' };

export function serialize(value: unknown, style: Style): string {
  const { format, plugins } = libraries.prettyFormat();
  const { DOMCollection, DOMElement, Immutable, ReactElement, ReactTestComponent } = plugins;
  return format(value, {
    escapeRegex: true,
    escapeString: style !== 'terse',
    printBasicPrototype: style === 'verbose',
    printFunctionName: false,
    plugins: [...added, DOMCollection, DOMElement, Immutable, ReactElement, ReactTestComponent, promises],
  });
}
