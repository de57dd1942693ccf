import type { NewPlugin, Plugin } from 'pretty-format';
import { types } from '../../platform/builtins.js';
import { libraries } from '../../platform/libraries.js';
import { processState } from '../../platform/process-state.js';
import { fieldOf, textOf } from '../../platform/safe-reads.js';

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

/**
 * How values are printed. `terse` is the style of today's Jest and Vitest. `escaped` adds escaped quotes, as Vitest
 * before 1 did. `verbose` also writes `Object {`, as Karma and Jest before 29 did.
 */
export type Style = 'terse' | 'escaped' | 'verbose';

/** The style of a file or a call, and then the others that some of its snapshots may be in. */
export type Styles = readonly [Style, ...Style[]];

/** A whole string, as the styles that escape print it. */
const ESCAPED_STRING = /"[^"\\]*(?:\\["\\][^"\\]*)*"(?=[,:\n]| =>|$)/g;

/** Whether a text has a bare quote or backslash inside a string, which only the terse style leaves. */
export const isUnescaped = (text: string): boolean => text.replace(ESCAPED_STRING, '').includes('"');

/**
 * Returns the one style to compare a value in. The text `"\\"` is two backslashes in one style and one in another, so
 * trying each style would let a lost backslash pass. Another style counts only if the first cannot give its text.
 */
export function styleOf(
  [own, ...others]: Styles,
  textIn: (style: Style) => string,
  isStored: (text: string) => boolean,
): Style {
  const showsStyle = (other: Style): boolean =>
    (other === 'terse' && isUnescaped(textIn(other))) ||
    ([own, other].includes('verbose') && textIn('verbose') !== textIn('escaped'));
  return others.find((other) => isStored(textIn(other)) && showsStyle(other)) ?? own;
}

/** A value to take a snapshot of. */
export interface Subject {
  value: unknown;
  /** Whether property matchers stand in the value. */
  hasMatchers?: boolean;
  /** What was lost in making the value, so that the snapshot cannot check it. */
  unseen?: string;
  /** The error whose message is the value. Vitest stores the whole error, as `[Error: …]`. */
  error?: object;
}

/** Makes the list of plugins out of the user's, those for the DOM, and the others. */
export type Arrange = (added: Plugin[], dom: NewPlugin[], others: NewPlugin[]) => Plugin[];

export function serialize(
  { value, hasMatchers }: Subject,
  style: Style,
  shadowRoots = true,
  arrange: Arrange = (...lists) => lists.flat(),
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
