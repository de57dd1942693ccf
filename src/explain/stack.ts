import { basename, isAbsolute } from 'node:path';
import type { Budget } from '../diff/budget.js';
import { clip } from '../platform/graphemes.js';
import { reportPath } from '../platform/host.js';
import type { Line } from '../report/explanation.js';
import { counted, dim, line, locationText, span } from '../report/spans.js';
import { framesOf, type Frame } from '../sources/frames.js';
import { packageOf } from '../sources/packages.js';
import { originalFrame } from '../sources/source-maps.js';

export interface StackSettings {
  fullTrace: boolean;
  /** The names of files whose frames are dropped. */
  hiddenFiles: string[];
}

/** What V8 calls the function of a test or a hook. */
const TEST_FUNCTION = /^(?:async )?(?:Context|Object|Proxy)\.<anonymous>$|^<anonymous>$/;

/** A data URL may stand in the place of a file. */
const MAX_PLACE = 200;

/** The frames worth reading, at their places in the original sources. */
export function shownFrames(holder: unknown, { fullTrace, hiddenFiles }: StackSettings): Frame[] {
  const isHidden = ({ file }: Frame): boolean =>
    hiddenFiles.some(
      (name) => basename(file) === name || reportPath(file).endsWith(`/${name}`) || reportPath(file) === name,
    );
  return framesOf(holder)
    .map(originalFrame)
    .filter((frame) => fullTrace || (frame.origin !== 'runner' && !isHidden(frame)));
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
  if (!frame.name || TEST_FUNCTION.test(frame.name)) return line(dim('at '), marked);
  return line(dim(`at ${clip(frame.name, MAX_PLACE)} (`), marked, dim(')'));
}

/** Nothing, where the code frame says it all. */
export function stackLines(frames: Frame[], place: Frame | undefined, budget: Budget): Line[] {
  if (frames.length === 1 && frames[0] === place) return [];
  const isFull = frames.some(({ origin }) => origin === 'runner');
  // A recursion repeats one frame.
  const distinct = frames.filter(
    (frame, index) => isFull || locationText(frame) !== locationText(frames[index - 1] ?? { file: '' }),
  );
  const shown = isFull ? distinct : distinct.slice(0, budget.limits.lines);
  const rest = frames.length - shown.length;
  return [...shown.map(frameLine), ...(rest > 0 ? [[dim(`… and ${counted(rest, 'more frame')}`)]] : [])];
}
