import { clip } from '../platform/graphemes.js';
import { isOurs } from '../platform/own-frames.js';
import { isAbsolute, reportPath } from '../platform/paths.js';
import { perRun } from '../platform/process-state.js';
import type { Site } from '../platform/site.js';
import type { Failure, Line } from '../report/explanation.js';
import { counted, dim, indented, line, locationText, span } from '../report/spans.js';
import { FOUND_IN_SOURCE, framesOf, isHidden, type Frame } from '../stacks/frames.js';
import { definitionFrame, locationOf, type Definition } from '../stacks/locate.js';
import { packageOf } from '../stacks/packages.js';
import { failedFrame } from '../stacks/source-maps.js';
import { functionOf } from '../syntax/definitions.js';
import { nodesAt, isFunction } from '../syntax/tree.js';
import { codeFrame, sourceLine } from './code-frame.js';
import type { Context } from './explainer.js';
import { stackParts } from './stack-parts.js';

/** Matches the names that V8 gives to the anonymous function of a test or a hook. */
const TEST_FUNCTION = /^(?:async )?(?:Context|Object|Proxy)\.<anonymous>$|^<anonymous>$/;

/** The most characters of a frame's location or name to print. A data: URL can be megabytes long. */
const MAX_PLACE = 200;

/** The packages whose frames only show how a request was checked. */
const REQUEST_CHECKERS = /^super(?:test|agent)$/;

type Whereabouts = Pick<Failure, 'location' | 'code' | 'stack' | 'testLine'>;

/** The tests that a loop generates all fail with one stack, which is laid out once. */
const known = perRun(() => new Map<string, Whereabouts>());

const isUsers = ({ origin }: Frame): boolean => origin === 'user';

/** Says where an error was thrown. `site` is used if the error's own stack has no frame in the user's code. */
export function whereaboutsOf(
  error: unknown,
  site: Site | undefined,
  isAssertion: boolean,
  context: Context,
): Whereabouts {
  const { fullTrace, hiddenFiles, definition, maxDiffSize } = context;
  const { text, own, appended } = stackParts(error);
  const key = [isAssertion, fullTrace, hiddenFiles, definition.file, maxDiffSize, text].join();
  const earlier = known().get(key);
  if (earlier) return earlier;
  const frames = shownFrames(own, context);
  const isInStack = frames.some(isUsers);
  if (!isInStack) frames.push(...shownFrames(framesOf(site), context));
  const later = appended.flatMap((each) => shownFrames(each.frames, context));
  const place = frames.find(isUsers) ?? later.find(isUsers) ?? definitionFrame(definition);
  const inSpec = frames.filter(({ file }) => file === definition.file);
  const ofTest = frameOfTest(inSpec, definition);
  const caller = place && isAssertion ? callerOf(place, frames, ofTest) : undefined;
  // A stack is left out if its only frame is the place that the code frame already shows.
  const stack = frames.length === 1 && frames[0] === place ? [] : stackLines(frames, context, caller);
  const found: Whereabouts = { location: place && locationOf(place), code: place && codeFrame(place), stack };
  if (ofTest !== inSpec.at(-1)) found.testLine = ofTest?.line;
  if (isInStack) known().set(key, found);
  return found;
}

/** Source-maps frames, and drops ours. Those of the runner and of hidden files are dropped unless `fullTrace` is set. */
export function shownFrames(frames: Frame[], { fullTrace, hiddenFiles }: Context): Frame[] {
  const isNoise = (frame: Frame): boolean =>
    frame.origin === 'runner' ||
    (frame.origin === 'package' && REQUEST_CHECKERS.test(packageOf(frame.file)?.name ?? '')) ||
    isHidden(frame, hiddenFiles);
  return frames.map(failedFrame).filter((frame) => (fullTrace ? !isOurs(frame.file) : !isNoise(frame)));
}

/** The outermost frame in the test's function. Below it may come a hook that called `done`, or a compiler's helper. */
function frameOfTest(inSpec: Frame[], definition: Definition): Frame | undefined {
  const test = inSpec.length > 1 ? functionOf(definition) : undefined;
  return (test && inSpec.findLast((frame) => nodesAt(frame).includes(test))) ?? inSpec.at(-1);
}

/** The frame of the test itself, if the assertion at `place` is in a function that the test has called. */
function callerOf(place: Frame, frames: Frame[], ofTest: Frame | undefined): Frame | undefined {
  const caller = ofTest ?? frames.findLast((frame) => isUsers(frame) && frame.name?.startsWith('Context.'));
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

export function stackLines(frames: Frame[], { printer }: Context, caller?: Frame): Line[] {
  const isFullTrace = frames.some(({ origin }) => origin === 'runner');
  // Collapse consecutive frames at the same location, which recursion produces.
  const distinct = frames.filter(
    (frame, index) => isFullTrace || locationText(frame) !== locationText(frames[index - 1] ?? { file: '' }),
  );
  const shown = isFullTrace ? distinct : distinct.slice(0, printer.budget.limits.lines);
  const rest = frames.length - shown.length;
  const lines = shown.flatMap((frame) => [
    frameLine(frame),
    ...(frame === caller ? indented('  ', sourceLine(frame)) : []),
  ]);
  return [...lines, ...(rest > 0 ? [[dim(`… and ${counted(rest, 'more frame')}`)]] : [])];
}
