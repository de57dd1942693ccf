import { host } from '../platform/host.js';
import { isOurs, withoutFrames } from '../platform/own-frames.js';
import { absolutePath, fileURLToPath, isAbsolute, reportPath, sep } from '../platform/paths.js';
import { perRun, processState } from '../platform/process-state.js';
import { textOf } from '../platform/safe-reads.js';
import { withoutStyles } from '../platform/safe-text.js';
import { readStack } from '../platform/script-hashes.js';
import type { Site } from '../platform/site.js';
import { withFilePaths } from '../platform/stack-text.js';
import { withoutStubs } from '../platform/stubs.js';
import type { Location } from '../report/explanation.js';
import { locationText } from '../report/spans.js';
import { isUsersPackage, packageOf } from './packages.js';
import { projectFile, withoutVirtualFolder } from './project-files.js';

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
  `mocha chai chai-as-promised chai-assertions-count deep-eql loupe assertion-error mocha-lucid workerpool
  karma karma-mocha @web/test-runner-mocha @esm-bundle/chai`.split(/\s+/),
);

/** The most frames to parse. A stack overflow can leave thousands, and only the first are useful. */
const MAX_FRAMES = 200;

/** The files by which Plug'n'Play stands in for Node's module loader. */
const PACKAGE_LOADER = /[\\/]\.pnp\.(?:c?js|loader\.mjs)$/;

const WINDOWS_PATH = /^[a-z]:[\\/]/i;

/** The name of a frame that we made up for a place that we found in a file. No code ran at that position. */
export const FOUND_IN_SOURCE = '<source>';

/** Makes up a stack for a place in a file on disk. */
export const siteAt = (place: Location): Site => ({
  stack: `\n    at ${FOUND_IN_SOURCE} (${locationText(place)})`,
});

/** Returns a stack as text. Under a custom `Error.prepareStackTrace`, it may be a list of V8's call sites. */
export function stackTextOf(holder: unknown): string {
  const stack = readStack(holder);
  try {
    if (Array.isArray(stack))
      return stack
        .slice(0, MAX_FRAMES)
        .map((site) => `\n    at ${String(site)}`)
        .join('');
  } catch {
    // A list of something else has no frames.
  }
  return typeof stack === 'string' ? stack : '';
}

/** Mocha cuts the working directory, or a page's folder, from a stack, also from its copy of the message. */
export const shortened = (text: string): string =>
  text.replaceAll(processState.connection?.folder ?? host.cwd + sep, '');

/** A stack without a message of several lines, which may quote another stack. */
export function stackBelowMessage(holder: unknown): string {
  const stack = withoutStyles(stackTextOf(holder));
  const message = withoutStyles(textOf(holder, 'message') ?? '');
  if (!message.includes('\n')) return withFilePaths(stack);
  const start = stack.indexOf(message);
  if (start >= 0) return withFilePaths(stack.slice(start + message.length));
  // Mocha has dropped its own frames from the stack's copy of the message, and shortened the paths of the others.
  const [first, ...lines] = stack.split('\n');
  for (const quoted of message.split('\n').slice(1))
    if (shortened(quoted) === shortened(lines[0] ?? '')) lines.shift();
  return withFilePaths([first, ...lines].join('\n'));
}

/** Parses the stack of an error or a `Site`. */
export function framesOf(holder: unknown): Frame[] {
  const frames: Frame[] = [];
  for (const [, text = ''] of stackBelowMessage(holder).matchAll(/\n +at (.+)/g)) {
    if (frames.push(frameOf(text)) === MAX_FRAMES) break;
  }
  return frames;
}

/** Caches frames by their text, since stacks share most of their frames. */
const parsed = perRun(() => new Map<string, Frame>());

function frameOf(text: string): Frame {
  const frame = parsed().get(text) ?? parseFrame(text);
  parsed().set(text, frame);
  // Callers tell the frames of one stack apart by identity.
  return { ...frame };
}

function parseFrame(text: string): Frame {
  const bracket = text.endsWith(')') ? text.indexOf(' (') : -1;
  const name = bracket < 0 ? undefined : text.slice(0, bracket);
  const place = bracket < 0 ? text.replace(/^async /, '') : text.slice(bracket + 2, -1);
  const [suffix, line, column] = /:(\d+)(?::(\d+))?$/.exec(place) ?? [];
  // Bun gives a line to its own frames too.
  if (!suffix || /<anonymous>|^native:/.test(place)) return { name, file: place, origin: 'runner' };
  const file = pathOf(place.slice(0, -suffix.length));
  return { name, file, line: Number(line), column: Number(column) || undefined, origin: originOf(file) };
}

/** Returns the file that a stack or a script names. A place that is no file stays as it is. */
export function pathOf(place: string): string {
  if (/^(?:node|ext|data|https?):/.test(place)) return place;
  if (/^(?!file:)[\w-]+:\/\//.test(place)) return projectFile(place) ?? place;
  try {
    const isPath = !/^\w+:/.test(place);
    const file = place.startsWith('file:') ? fileURLToPath(place) : isPath ? absolutePath(place) : place;
    return packageOf(file) ? file : withoutVirtualFolder(file);
  } catch {
    // Node turns a source under the root `/` into `file://src/a.ts`, which is no valid file URL.
    return projectFile(place.replace(/^file:\//, '')) ?? place;
  }
}

/** `ext:` is Deno's name for its own code. */
export function originOf(file: string): Frame['origin'] {
  if (/^(?:node|ext):/.test(file) || isOurs(file) || PACKAGE_LOADER.test(file)) return 'runner';
  const found = packageOf(file);
  if (found && !isUsersPackage(found.root)) return RUNNER_PACKAGES.has(found.name) ? 'runner' : 'package';
  return isAbsolute(file) || WINDOWS_PATH.test(file) ? 'user' : 'package';
}

/** Whether `hideFunctionsFrom` names the frame's file, by the end of its path. */
export const isHidden = ({ file }: Frame, hiddenFiles: string[]): boolean =>
  hiddenFiles.some((name) => `/${reportPath(file).replaceAll('\\', '/')}`.endsWith(`/${name}`));

export const withoutHiddenFrames = (stack: string, hiddenFiles: string[]): string =>
  withoutFrames(stack, (text) => isHidden(parseFrame(withoutStyles(text)), hiddenFiles));

/** A passing check may ask for this frame, so a test's spies must not see the search. */
export const firstUserFrame = (holder: unknown): Frame | undefined =>
  withoutStubs(() => framesOf(holder).find(({ origin }) => origin === 'user'));
