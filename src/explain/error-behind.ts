import { clip } from '../platform/graphemes.js';
import { host } from '../platform/host.js';
import { isInside } from '../platform/paths.js';
import { fieldOf, firstLine, textOf } from '../platform/safe-reads.js';
import { withoutStyles } from '../platform/safe-text.js';
import type { Block } from '../report/explanation.js';
import { dim, indented, line, span, textBlock } from '../report/spans.js';
import { framesOf, isHidden, type Frame } from '../stacks/frames.js';
import { failedFrame } from '../stacks/source-maps.js';
import { errorNameOf } from '../values/kinds/errors.js';
import { errorInBody } from '../values/text/error-texts.js';
import { isComposite, isError, peek } from '../values/reading.js';
import { withoutSecrets } from '../values/secrets.js';
import { sourceLine } from './code-frame.js';
import type { Call, Evidence, Values } from './evidence.js';
import type { Context } from './explainer.js';
import { saveState } from './saved-state.js';
import { frameLine, type StackSettings } from './stack-lines.js';
import { ownFrames } from './stack-parts.js';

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

export function placed(
  error: unknown,
  { hiddenFiles }: Pick<StackSettings, 'hiddenFiles'>,
): Placed | undefined {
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

interface Failed {
  error: unknown;
  call: Call | undefined;
  evidence: Evidence;
  values: Values | undefined;
  hasDiff: boolean;
}

/** Finds the Error that made an assertion fail: in a response, behind an asserted `message`, or in the actual value. */
export function errorBehind(failed: Failed, context: Context): Placed | undefined {
  const { evidence, values } = failed;
  const found = (error: unknown, label: string): Placed | undefined => {
    const result = placed(error, context);
    return result && { ...result, label };
  };
  const actual = failed.call?.subject ?? fieldOf(failed.error, 'actual');
  const page = typeof actual === 'string' && actual.startsWith('<') ? actual : undefined;
  const sent = projectErrorIn(evidence.response ? evidence.response.body : (values?.body ?? page));
  if (sent) return found(sent, 'the body holds an error');
  if (values?.error) return found(values.error, 'it comes from');
  const unwanted = unwantedError(failed);
  return found(unwanted, unwanted === failed.call?.subject ? 'the error' : 'the actual value holds');
}

/** The first Error in the actual value whose message the expected value does not have. */
function unwantedError({ error, call, hasDiff, evidence: { state } }: Failed): unknown {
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
