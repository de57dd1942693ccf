import { clip } from '../platform/graphemes.js';
import { isOurs } from '../platform/own-frames.js';
import { isAbsolute, reportPath } from '../platform/paths.js';
import type { Line } from '../report/explanation.js';
import { counted, dim, indented, line, locationText, span } from '../report/spans.js';
import { FOUND_IN_SOURCE, isHidden, type Frame } from '../stacks/frames.js';
import { packageOf } from '../stacks/packages.js';
import { failedFrame } from '../stacks/source-maps.js';
import type { Budget } from '../values/budget.js';
import { nodesAt, isFunction } from '../syntax/tree.js';
import { sourceLine } from './code-frame.js';

export interface StackSettings {
  fullTrace: boolean;
  /** The names of files whose frames are dropped. */
  hiddenFiles: string[];
}

/** Matches the names that V8 gives to the anonymous function of a test or a hook. */
const TEST_FUNCTION = /^(?:async )?(?:Context|Object|Proxy)\.<anonymous>$|^<anonymous>$/;

/** The most characters of a frame's location or name to print. A data: URL can be megabytes long. */
const MAX_PLACE = 200;

/** The packages whose frames only show how a request was checked. */
const REQUEST_CHECKERS = /^super(?:test|agent)$/;

/** Source-maps frames, and drops ours. Those of the runner and of hidden files are dropped unless `fullTrace` is set. */
export function shownFrames(frames: Frame[], { fullTrace, hiddenFiles }: StackSettings): Frame[] {
  const isNoise = (frame: Frame): boolean =>
    frame.origin === 'runner' ||
    (frame.origin === 'package' && REQUEST_CHECKERS.test(packageOf(frame.file)?.name ?? '')) ||
    isHidden(frame, hiddenFiles);
  return frames.map(failedFrame).filter((frame) => (fullTrace ? !isOurs(frame.file) : !isNoise(frame)));
}

/** The frame of the test itself, if the assertion at `place` is in a function that the test has called. */
export function callerOf(place: Frame, frames: Frame[], spec: string | undefined): Frame | undefined {
  const users = frames.filter(({ origin }) => origin === 'user');
  const caller =
    users.findLast(({ file }) => file === spec) ??
    users.findLast(({ name = '' }) => name.startsWith('Context.'));
  if (!caller || caller === place) return undefined;
  if (caller.file !== place.file) return caller;
  const test = nodesAt(caller).find(isFunction);
  return test && !nodesAt(place).includes(test) ? caller : undefined;
}

export function frameLine(frame: Frame): Line {
  const path = isAbsolute(frame.file) ? reportPath(frame.file) : frame.file;
  const place = locationText({ ...frame, file: clip(path, MAX_PLACE) });
  const name = frame.origin === 'user' ? undefined : packageOf(frame.file)?.name;
  const at = name ? place.lastIndexOf(`node_modules/${name}`) : -1;
  const start = at + 'node_modules/'.length;
  const marked =
    name && at >= 0
      ? line(dim(place.slice(0, start)), span('package', name), dim(place.slice(start + name.length)))
      : [dim(place)];
  if (!frame.name || frame.name === FOUND_IN_SOURCE || TEST_FUNCTION.test(frame.name))
    return line(dim('at '), marked);
  return line(dim(`at ${clip(frame.name, MAX_PLACE)} (`), marked, dim(')'));
}

/** Formats a stack. Returns no lines if its only frame is the place that the code frame already shows. */
export function stackLines(
  frames: Frame[],
  place: Frame | undefined,
  budget: Budget,
  caller?: Frame,
): Line[] {
  if (frames.length === 1 && frames[0] === place) return [];
  const isFullTrace = frames.some(({ origin }) => origin === 'runner');
  // Collapse consecutive frames at the same location, which recursion produces.
  const distinct = frames.filter(
    (frame, index) => isFullTrace || locationText(frame) !== locationText(frames[index - 1] ?? { file: '' }),
  );
  const shown = isFullTrace ? distinct : distinct.slice(0, budget.limits.lines);
  const rest = frames.length - shown.length;
  const lines = shown.flatMap((frame) => [
    frameLine(frame),
    ...(frame === caller ? indented('  ', sourceLine(frame)) : []),
  ]);
  return [...lines, ...(rest > 0 ? [[dim(`… and ${counted(rest, 'more frame')}`)]] : [])];
}
