import { clip } from '../platform/graphemes.js';
import { host } from '../platform/host.js';
import { isInside } from '../platform/paths.js';
import { fieldOf, firstLine, textOf } from '../platform/safe-reads.js';
import { withoutStyles } from '../platform/safe-text.js';
import type { Block } from '../report/explanation.js';
import { dim, indented, line, span, textBlock } from '../report/spans.js';
import { framesOf, isHidden, type Frame } from '../stacks/frames.js';
import { failedFrame } from '../stacks/source-maps.js';
import { hasTraps } from '../values/inert.js';
import { errorNameOf } from '../values/kinds/errors.js';
import { isComposite, isError, peek } from '../values/reading.js';
import { withoutSecrets } from '../values/secrets.js';
import { sourceLine } from './code-frame.js';
import type { Evidence, Values } from './evidence.js';
import type { Context, Settings } from './explainer.js';
import { saveState } from './saved-state.js';
import { frameLine } from './stack-lines.js';
import { ownFrames } from './stack-parts.js';
import type { Statement } from './statement.js';

/** The most values to search for an Error, and the most causes to follow to a line of the project. */
const MAX_SEARCHED = 5000;
const MAX_CAUSES = 8;
/** The most characters of an Error's first line to keep. */
const MAX_TEXT = 300;

/** An Error, and the innermost line of the project that threw it. */
export interface Placed {
  error: unknown;
  text: string;
  frame: Frame;
  caller: Frame | undefined;
  /** Says where an assertion met the Error. */
  label?: string;
}

export function placed(error: unknown, { hiddenFiles }: Pick<Settings, 'hiddenFiles'>): Placed | undefined {
  for (
    let [at, depth] = [error, 0];
    isComposite(at) && depth < MAX_CAUSES;
    at = fieldOf(at, 'cause'), depth++
  ) {
    const [frame, caller] = ownFrames(at)
      .map(failedFrame)
      .filter((each) => each.origin === 'user' && !isHidden(each, hiddenFiles));
    const message = firstLine(withoutStyles(textOf(at, 'message') ?? ''));
    if (frame)
      return {
        error: at,
        text: clip(
          withoutSecrets(
            (isError(at) ? errorNameOf(at) : (textOf(at, 'name') ?? 'Error')) + (message && `: ${message}`),
          ),
          MAX_TEXT,
        ),
        frame,
        caller,
      };
  }
  return undefined;
}

/** The Error in the body of a response. Any server can send a stack, so it must name a script of this project. */
export function projectErrorIn(body: unknown): object | undefined {
  const sent = errorInBody(body);
  const file = framesOf(sent).find(({ origin }) => origin === 'user')?.file ?? '';
  return /\.[cm]?[jt]sx?$/.test(file) && isInside(host.cwd, file) ? sent : undefined;
}

/** Finds the Error that made an assertion fail: in a response, behind an asserted `message`, or in the actual value. */
export function errorBehind(
  thrown: unknown,
  statement: Statement,
  evidence: Evidence,
  values: Values | undefined,
  context: Context,
): Placed | undefined {
  const subject = statement.call?.subject;
  const found = (error: unknown, label: string): Placed | undefined => {
    const result = placed(error, context);
    return result && { ...result, label };
  };
  const actual = subject ?? fieldOf(thrown, 'actual');
  const page = typeof actual === 'string' && actual.startsWith('<') ? actual : undefined;
  const sent = projectErrorIn(evidence.response ? evidence.response.body : (values?.body ?? page));
  if (sent) return found(sent, 'the body holds an error');
  if (values?.error) return found(values.error, 'it comes from');
  const unwanted = unwantedError(thrown, statement, evidence);
  return found(unwanted, unwanted === subject ? 'the error' : 'the actual value holds');
}

/** The first Error in the actual value whose message the expected value does not have. */
function unwantedError(error: unknown, { call, hasDiff }: Statement, { state }: Evidence): unknown {
  if (call?.outcome && /threw|rejected/.test(call.outcome.kind)) {
    const { value } = call.outcome;
    // Where a test wants an error, the line that throws one is seldom at fault, unless the engine threw.
    const isWanted = (call.name === 'fulfilled') === (call.flags['negate'] === true);
    return !isWanted || /^(?:Type|Reference)Error$/.test(textOf(value, 'name') ?? '') ? value : undefined;
  }
  // What was saved at the failure mostly shows that there is no Error to search for.
  if (state?.isWhole && ![...state.contents.keys()].some(isError)) return undefined;
  const subject = call ? call.subject : fieldOf(error, 'actual');
  const { contents } = saveState([subject], MAX_SEARCHED);
  // Without a diff, the assertion was about the value itself, its items or one field. A deeper Error may be unrelated.
  const [key] = call?.args ?? [];
  const hasField = typeof key === 'string' && contents.has(subject as object);
  const part = hasField ? peek(subject as object, key) : subject;
  const near = [
    subject,
    part,
    ...((contents.has(part as object) && Array.isArray(part) && contents.get(part)) || []),
  ];
  const errors = (hasDiff ? [...contents.keys()] : near).filter(isError);
  if (errors.length === 0) return undefined;
  const wanted = saveState([call?.args, fieldOf(error, 'expected')], MAX_SEARCHED).contents.keys();
  const messages = new Set(Array.from(wanted, (each) => peek(each, 'message')));
  return errors.find((each) => !messages.has(peek(each, 'message')));
}

/** Shows an Error's text, its place and the line there. */
export function placeBlock({ text, frame, caller, label }: Placed): Block {
  const head = line(label ? dim(`${label}: `) : '', span('fail', text));
  return textBlock(
    head,
    ...indented('  ', [frameLine(frame), ...sourceLine(frame), ...(caller ? [frameLine(caller)] : [])]),
  );
}

/** The most characters of a body to search. A stack comes near its start. */
const MAX_BODY = 20_000;

const ENTITIES: Record<string, string> = { nbsp: ' ', lt: '<', gt: '>', quot: '"', '#39': "'", amp: '&' };

/** Matches a stack: "TypeError: message", a few more lines of the message, and the frames. */
const STACK =
  /^((?:[A-Z][\w$]{0,60})?(?:Error|Exception))(?: \[\w+\])?(?:: (.*(?:\n.*){0,20}?))?(?:\n +at .+)+/m;

/** Finds a stack in the body of a response: in its text, its HTML, or a field of its JSON. */
export function errorInBody(
  body: unknown,
  depth = 3,
): Record<'name' | 'message' | 'stack', string> | undefined {
  if (isComposite(body) && depth > 0 && !hasTraps(body)) {
    const parts = Object.keys(body).slice(0, 20);
    return parts.map((key) => errorInBody(peek(body, key), depth - 1)).find(Boolean);
  }
  if (typeof body !== 'string') return undefined;
  const start = body.slice(0, MAX_BODY);
  const [stack, name = '', message = ''] = STACK.exec(/^\s*</.test(start) ? textOfHtml(start) : start) ?? [];
  return stack === undefined ? undefined : { name, message, stack };
}

const textOfHtml = (html: string): string =>
  html
    .replace(/(?:<[^<>]*>)+/g, '\n')
    .replace(/&(#?\w+);/g, (whole, name: string) => ENTITIES[name] ?? whole);
