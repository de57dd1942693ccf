import { perRun } from '../platform/process-state.js';
import { fieldOf, textOf } from '../platform/safe-reads.js';
import { withoutStyles } from '../platform/safe-text.js';
import { framesOf, shortened, stackBelowMessage, type Frame } from '../stacks/frames.js';

/** A frame as V8 prints it, or as Firefox and Safari do. */
const FRAME = /^ +at (?:.*(?:\)|:\d+|<anonymous>)|native|unknown)$|^[^@]*@\w+:\/\/\S+:\d+:\d+$/;

/** Matches the start of a line that is no ordinary frame. Most stacks have none below their message. */
const OTHER_LINE = /\n(?! +at .*(?:\)|:\d+)(?:\n|$))/;
/** Matches what a stack puts before the message: "TypeError: ", "AssertionError [ERR_ASSERTION]: ". */
const ERROR_NAME = /^[\w$.]*(?:Error|Exception)(?: \[\w+\])?(?:: ?|$)/;

/** The most characters of the message to search. The search runs once for each line of the stack. */
const MAX_SEARCHED = 100_000;

/** Matches the line break after the last of a run of frames. */
const END_OF_FRAMES = /\n(?<=\n +at .+\n)(?! +at )/;

/** supertest puts the frames of the `.expect()` call above this line, and those of the error itself below it. */
const SUPERTESTS_SEPARATOR = '----';

interface StackParts {
  /** The text of the stack from its first frame on. */
  text: string;
  own: Frame[];
  /** The stacks that a library appended to the error's own, as sinon does with that of an earlier stub. */
  appended: { heading: string[]; frames: Frame[] }[];
}

/** One failure asks for its stack several times, and the tests that a loop generates share theirs. */
const known = perRun(() => new Map<string, StackParts>());

export function stackParts(holder: unknown): StackParts {
  const stack = stackBelowMessage(holder);
  const text = stack.slice(stack.search(/\n +at |$/));
  const parts = known().get(text) ?? split(text);
  known().set(text, parts);
  return parts;
}

function split(stack: string): StackParts {
  const [first = '', ...rest] = stack.split(END_OF_FRAMES);
  const own = framesOf({ stack: first });
  const appended: StackParts['appended'] = [];
  for (const text of rest) {
    const frames = framesOf({ stack: `\n${text}` });
    const heading = text.split(/\r?\n/).filter((each) => !FRAME.test(each) && /\w/.test(each));
    if (text.startsWith(`${SUPERTESTS_SEPARATOR}\n`)) own.unshift(...frames);
    else if (heading.length === 0) own.push(...frames);
    else if (frames.length > 0) appended.push({ heading, frames });
  }
  return { text: stack, own, appended };
}

export const ownFrames = (holder: unknown): Frame[] => stackParts(holder).own;

/**
 * The text that `spec` prints for an error beside its message and frames: what a library added to the stack, an
 * earlier message that the stack still has, and the result of an `inspect` method.
 */
export function stackNotes(error: unknown, message: string): string {
  const name = textOf(error, 'name') ?? 'Error';
  const [stack, head, more] = [textOf(error, 'stack') ?? '', `${name}: ${message}`, inspected(error)];
  if (!more && stack.startsWith(`${head}\n`) && !OTHER_LINE.test(stack.slice(head.length))) return '';
  const knownText = shortened(withoutStyles(message.slice(0, MAX_SEARCHED)));
  const headings = stackParts(error).appended.flatMap(({ heading }) => heading);
  const isNew = (text: string): boolean => {
    if (headings.includes(text) || /^-{4,}$/.test(text)) return false;
    const rest = text.startsWith(`${name}:`) ? text.slice(name.length + 1) : text.replace(ERROR_NAME, '');
    return text !== name && !FRAME.test(text) && !knownText.includes(shortened(rest.trim()));
  };
  return [stack, more]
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
