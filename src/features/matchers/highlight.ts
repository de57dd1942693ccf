import { plugin, type Method, type Plugin } from '../../adapters/chai/plugin.js';
import { printed } from '../../adapters/chai/verdict.js';
import { evidenceFor } from '../../explain/evidence.js';
import { messageSpans } from '../../explain/message-spans.js';
import { types } from '../../platform/builtins.js';
import { withoutOwnFrames } from '../../platform/own-frames.js';
import { isObject, textOf } from '../../platform/safe-reads.js';

type Codes = { style: string; restore: string };
type Unset = null | undefined | false | 0;

export interface Highlight extends Plugin {
  /** Styles values and "not". A message that matches `pattern` is left alone. A falsy argument keeps its setting. */
  setStyles(style?: string | Unset, restore?: string | Unset, pattern?: RegExp | Unset): void;
  /** Styles the names of packages in stacks. */
  setMarkStyles(style?: string | Unset, restore?: string | Unset): void;
}

const styles = {
  value: { style: '\x1B[1m', restore: '\x1B[22m' },
  mark: { style: '\x1B[46m', restore: '\x1B[49m' },
  // oxlint-disable-next-line no-control-regex
  pattern: /\x1B\[/,
};

/** Matches package names in a stack, except `mocha`: Mocha looks for that name to hide its own frames. */
const PACKAGE = /(?<=node_modules[\\/])(?!mocha[\\/]|\.)(?:@[^\\/\n]+[\\/])?[^\\/\n]+(?=[\\/])/g;

function restyle(error: object): void {
  const [message, fullStack] = [textOf(error, 'message'), textOf(error, 'stack') ?? ''];
  if (message === undefined || message.search(styles.pattern) >= 0) return;
  const stack = withoutOwnFrames(fullStack);
  const { value, mark } = styles;
  const styled = message.replace(/.+/g, (text) =>
    messageSpans(text)
      .map((each) => (each.role ? value.style + each.text + value.restore : each.text))
      .join(''),
  );
  const start = stack.indexOf(message);
  const head = start < 0 ? '' : stack.slice(0, start) + styled;
  const frames = stack
    .slice(start < 0 ? 0 : start + message.length)
    .replace(PACKAGE, (name) => mark.style + name + mark.restore);
  evidenceFor(error).unstyled = { message, stack };
  Object.assign(error, { message: styled, stack: head + frames });
}

function setCodes(target: Codes, style: unknown, restore: unknown): void {
  for (const each of [style, restore]) {
    if (each && typeof each !== 'string')
      throw new TypeError(`a style must be a string, not ${printed(each)}`);
  }
  Object.assign(target, style && { style }, restore && { restore });
}

/** Styles Chai's own messages, for any reporter. It wraps `assert`, through which even chainable matchers fail. */
export const highlight: Highlight = Object.assign(
  plugin(({ Assertion: { prototype } }) => {
    const check = Reflect.get(prototype, 'assert') as Method;
    prototype.assert = function assert(...args) {
      try {
        return void check.apply(this, args);
      } catch (error) {
        if (isObject(error)) restyle(error);
        throw error;
      }
    };
  }),
  {
    setStyles(style: unknown, restore: unknown, pattern: unknown): void {
      if (pattern && !types.isRegExp(pattern))
        throw new TypeError(`the pattern must be a RegExp, not ${printed(pattern)}`);
      setCodes(styles.value, style, restore);
      if (types.isRegExp(pattern)) styles.pattern = pattern;
    },
    setMarkStyles: (style: unknown, restore: unknown): void => setCodes(styles.mark, style, restore),
  },
);
