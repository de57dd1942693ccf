import { host } from '../platform/host.js';
import { sep } from '../platform/paths.js';
import { fieldOf, textOf } from '../platform/safe-reads.js';
import { withoutStyles } from '../platform/safe-text.js';

/** A frame as V8 prints it, or as Firefox and Safari do. */
const FRAME = /^ +at (?:.*(?:\)|:\d+|<anonymous>)|native|unknown)$|^[^@]*@\w+:\/\/\S+:\d+:\d+$/;

/** Matches what a stack puts before the message: "TypeError: ", "AssertionError [ERR_ASSERTION]: ". */
const ERROR_NAME = /^[\w$.]*(?:Error|Exception)(?: \[\w+\])?(?:: ?|$)/;

/** The most characters of the message to search. The search runs once for each line of the stack. */
const MAX_SEARCHED = 100_000;

/** Mocha cuts the working directory from the paths in a stack, also from those in its copy of the message. */
const shortened = (text: string): string => text.replaceAll(host.cwd + sep, '');

/**
 * The text that `spec` prints for an error beside its message and frames: what a library added to the stack, an
 * earlier message that the stack still has, and the result of an `inspect` method.
 */
export function stackNotes(error: unknown, message: string): string {
  const name = textOf(error, 'name') ?? 'Error';
  const knownText = shortened(withoutStyles(message.slice(0, MAX_SEARCHED)));
  const isNew = (text: string): boolean => {
    const rest = text.startsWith(`${name}:`) ? text.slice(name.length + 1) : text.replace(ERROR_NAME, '');
    return text !== name && !FRAME.test(text) && !knownText.includes(shortened(rest.trim()));
  };
  return [textOf(error, 'stack') ?? '', inspected(error)]
    .flatMap((text) => withoutStyles(text.replace(`: ${message}\n`, ':\n')).split(/\r?\n/))
    .filter(isNew)
    .join('\n');
}

function inspected(error: unknown): string {
  const inspect = fieldOf(error, 'inspect');
  try {
    return typeof inspect === 'function' ? String(inspect.call(error)) : '';
  } catch {
    return '';
  }
}
