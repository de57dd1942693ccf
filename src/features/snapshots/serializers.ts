import type { NewPlugin, Plugin } from 'pretty-format';
import { types } from '../../platform/builtins.js';
import { libraries } from '../../platform/libraries.js';
import { processState } from '../../platform/process-state.js';
import { fieldOf, textOf } from '../../platform/safe-reads.js';
import type { Style } from './styles.js';

declare module '../../platform/process-state.js' {
  interface ProcessState {
    serializers?: Plugin[];
  }
}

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
const promises: NewPlugin = { test: types.isPromise, serialize: () => 'Promise {}' };

export const SHADOW_ROOT = '#shadow-root';

const ELEMENT_NODE = 1;

const isShadowRoot = (value: unknown): boolean =>
  /ShadowRoot/.test(textOf(fieldOf(value, 'constructor'), 'name') ?? '') &&
  fieldOf(fieldOf(value, 'host'), 'shadowRoot') === value;

/** Prints an open shadow root as the first child of its element, as a browser's tools do. */
const shadows = ({ serialize: print, test: isNode }: NewPlugin): NewPlugin => ({
  test: (value) => isShadowRoot(value) || (isNode(value) && isShadowRoot(fieldOf(value, 'shadowRoot'))),
  serialize(node: DomNode, ...rest) {
    const { tagName = SHADOW_ROOT, attributes = [], shadowRoot } = node;
    const childNodes = [...(shadowRoot ? [shadowRoot] : []), ...Array.from(node.childNodes)];
    return print({ nodeType: ELEMENT_NODE, tagName, attributes, childNodes }, ...rest);
  },
});

interface DomNode {
  tagName?: string;
  attributes?: unknown;
  shadowRoot?: DomNode | null;
  childNodes: ArrayLike<unknown>;
}

/** A value to take a snapshot of. */
export interface Subject {
  value: unknown;
  /** Whether property matchers stand in the value. */
  hasMatchers?: boolean;
  /** What was lost in making the value, so that the snapshot cannot check it. */
  unseen?: string;
}

interface Printing {
  shadowRoots?: boolean;
  /** Makes the list of plugins out of the user's, those for the DOM, and the others. */
  arrange?: (added: Plugin[], dom: NewPlugin[], others: NewPlugin[]) => Plugin[];
}

export function serialize(
  { value, hasMatchers }: Subject,
  style: Style,
  { shadowRoots = true, arrange = (...lists) => lists.flat() }: Printing = {},
): string {
  const { format, plugins } = libraries.prettyFormat();
  const { AsymmetricMatcher, DOMCollection, DOMElement, Immutable, ReactElement, ReactTestComponent } =
    plugins;
  const dom = [...(shadowRoots ? [shadows(DOMElement)] : []), DOMCollection, DOMElement];
  const others = [Immutable, ReactElement, ReactTestComponent, promises];
  return format(value, {
    escapeRegex: true,
    escapeString: style !== 'terse',
    printBasicPrototype: style === 'verbose',
    printFunctionName: false,
    plugins: arrange(added, dom, hasMatchers ? [...others, AsymmetricMatcher] : others),
  });
}
