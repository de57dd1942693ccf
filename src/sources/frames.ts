import { isAbsolute, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { textOf } from '../platform/errors.js';
import { host } from '../platform/host.js';
import { isOurs } from '../platform/own-frames.js';
import { isUsersPackage, packageOf } from './packages.js';

export interface Frame {
  name: string | undefined;
  /** An absolute path, or what stands in its place: `node:fs`, `<anonymous>`. */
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

/** A stack overflow leaves thousands of frames, and the first ones tell the story. */
const MAX_FRAMES = 200;

const WINDOWS_PATH = /^[a-z]:[\\/]/i;

/** The frames of an error or a site. */
export function framesOf(holder: unknown): Frame[] {
  const stack = textOf(holder, 'stack') ?? '';
  const message = textOf(holder, 'message') ?? '';
  // A message may quote another stack.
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
  return {
    name,
    file,
    line: Number(line),
    column: column ? Number(column) : undefined,
    origin: originOf(file),
  };
}

function pathOf(place: string): string {
  if (place.startsWith('node:') || WINDOWS_PATH.test(place)) return place;
  if (!place.startsWith('file:')) return /^\w+:/.test(place) ? place : resolve(host.cwd, place);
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

export const firstUserFrame = (holder: unknown): Frame | undefined =>
  framesOf(holder).find(({ origin }) => origin === 'user');
