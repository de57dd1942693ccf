import { isOurs, withoutFrames } from '../platform/own-frames.js';
import { absolutePath, fileURLToPath, isAbsolute, reportPath } from '../platform/paths.js';
import { textOf } from '../platform/safe-reads.js';
import { isUsersPackage, packageOf } from './packages.js';

export interface Frame {
  name: string | undefined;
  /** An absolute path, or a location that is no file, such as `node:fs` or `<anonymous>`. */
  file: string;
  line?: number;
  column?: number;
  /** `runner` is the code that runs tests and assertions, Node's included. */
  origin: 'user' | 'package' | 'runner';
}

const RUNNER_PACKAGES = new Set(
  'mocha chai chai-as-promised chai-assertions-count deep-eql loupe assertion-error mocha-lucid workerpool'.split(
    ' ',
  ),
);

/** The most frames to parse. A stack overflow can leave thousands, and only the first are useful. */
const MAX_FRAMES = 200;

const WINDOWS_PATH = /^[a-z]:[\\/]/i;

/** Parses the stack of an error or a `Site`. */
export function framesOf(holder: unknown): Frame[] {
  const stack = textOf(holder, 'stack') ?? '';
  const message = textOf(holder, 'message') ?? '';
  // Skip the message, which may quote another stack.
  const start = message.includes('\n') ? stack.indexOf(message) : -1;
  const frames: Frame[] = [];
  for (const [, text = ''] of stack.slice(start < 0 ? 0 : start + message.length).matchAll(/\n +at (.+)/g)) {
    if (frames.push(parseFrame(text)) === MAX_FRAMES) break;
  }
  return frames;
}

function parseFrame(text: string): Frame {
  const bracket = text.endsWith(')') ? text.indexOf(' (') : -1;
  const name = bracket < 0 ? undefined : text.slice(0, bracket);
  const place = bracket < 0 ? text.replace(/^async /, '') : text.slice(bracket + 2, -1);
  const [suffix, line, column] = /:(\d+)(?::(\d+))?$/.exec(place) ?? [];
  if (!suffix || place.includes('<anonymous>')) return { name, file: place, origin: 'runner' };
  const file = pathOf(place.slice(0, -suffix.length));
  return { name, file, line: Number(line), column: Number(column) || undefined, origin: originOf(file) };
}

function pathOf(place: string): string {
  if (place.startsWith('node:') || WINDOWS_PATH.test(place)) return place;
  if (!place.startsWith('file:')) return /^\w+:/.test(place) ? place : absolutePath(place);
  try {
    return fileURLToPath(place);
  } catch {
    return place;
  }
}

export function originOf(file: string): Frame['origin'] {
  if (file.startsWith('node:') || isOurs(file)) return 'runner';
  const found = packageOf(file);
  if (found && !isUsersPackage(found.root)) return RUNNER_PACKAGES.has(found.name) ? 'runner' : 'package';
  return isAbsolute(file) || WINDOWS_PATH.test(file) ? 'user' : 'package';
}

/** Whether `hideFunctionsFrom` names the frame's file, by the end of its path. */
export const isHidden = ({ file }: Frame, hiddenFiles: string[]): boolean =>
  hiddenFiles.some((name) => `/${reportPath(file).replaceAll('\\', '/')}`.endsWith(`/${name}`));

export const withoutHiddenFrames = (stack: string, hiddenFiles: string[]): string =>
  withoutFrames(stack, (text) => isHidden(parseFrame(text), hiddenFiles));

export const firstUserFrame = (holder: unknown): Frame | undefined =>
  framesOf(holder).find(({ origin }) => origin === 'user');
