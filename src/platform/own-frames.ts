import { OWN_FOLDER } from './modules.js';
import { sep } from './paths.js';
import { textOf } from './safe-reads.js';

const OWN_PREFIX = OWN_FOLDER + sep;

const OWN_FRAMES = new RegExp(`\\n +at .*${OWN_PREFIX.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')}.*`, 'g');

/** Whether a path, or a line of a stack, points into our code. */
export const isOurs = (text: string): boolean => text.includes(OWN_PREFIX);

export const withoutFrames = (stack: string, isDropped: (frame: string) => boolean): string =>
  stack.replace(/\n +at (.*)/g, (whole, frame: string) => (isDropped(frame) ? '' : whole));

/** Runs for each failure that a test catches, so it is one pattern and calls nothing for each frame. */
export const withoutOwnFrames = (stack: string): string => stack.replace(OWN_FRAMES, '');

/** Takes our frames out of an error's stack, since it has none without us. Returns the new stack. */
export function dropOwnFrames(error: object): string {
  const stack = textOf(error, 'stack') ?? '';
  // The message may quote another stack, and must stay as it is.
  const message = textOf(error, 'message') ?? '';
  const end = stack.includes(message) ? stack.indexOf(message) + message.length : 0;
  const clean = stack.slice(0, end) + withoutOwnFrames(stack.slice(end));
  if (clean !== stack) Reflect.set(error, 'stack', clean);
  return clean;
}
