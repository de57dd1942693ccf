import { field } from '../values/difference.js';
import { errorKeysOf, errorNameOf } from '../values/kinds/errors.js';
import { isError, peek } from '../values/reading.js';
import { callInspect, INSPECT } from '../platform/builtins.js';
import { fieldOf, textOf } from '../platform/safe-reads.js';
import type { Block, Line } from '../report/explanation.js';
import { dim, indented, line, span } from '../report/spans.js';
import { moreLines, type Context } from './explainer.js';
import { messageLines, messageOf } from './message.js';
import { frameLine, shownFrames, stackLines } from './stack-lines.js';
import { ownFrames, stackNotes, stackParts } from './stack-parts.js';

/** The frames to show for a thrown error: where it was created, and one caller. The rest is mostly the test. */
const FRAMES = 2;

/** Fields that Mocha and assertion libraries set on an error for reporters to use. They are not printed. */
const REPORTERS_FIELDS = ['uncaught', 'multiple', 'showDiff', 'generatedMessage', 'matcherResult'];
const isMochasError = (error: object): boolean => String(fieldOf(error, 'code')).startsWith('ERR_MOCHA_');

export const isAssertionError = (error: unknown): boolean =>
  /Assert(?:ion)?Error$/.test(textOf(error, 'name') ?? '');

/** Whether an error's class has Node print it as its stack alone, which says that its fields are not for readers. */
function isOnlyItsStack(error: object): boolean {
  try {
    return INSPECT in error && callInspect(error) === textOf(error, 'stack');
  } catch {
    return false;
  }
}

/** Leaves out the `_private` fields of a library's error. An assertion's error that has some has only internals. */
function publicKeysOf(error: object): PropertyKey[] {
  const keys = isMochasError(error) || isOnlyItsStack(error) ? [] : errorKeysOf(error);
  const open = keys.filter((key) => !String(key).startsWith('_'));
  if (open.length < keys.length && isAssertionError(error)) return [];
  return open.length === keys.length || ownFrames(error)[0]?.origin === 'user' ? keys : open;
}

/** Describes an error by its class, message, fields, first frames and causes. Any other value is just printed. */
export function thrownBlock(label: string, thrown: unknown, context: Context): Block {
  return { kind: 'text', lines: describe(thrown, `${label}: `, { ...context, seen: new Set() }) };
}

export function headLines(error: object, label: string, { printer }: Context): Line[] {
  const message = fieldOf(error, 'message');
  const text =
    typeof message === 'string' || message === undefined ? messageOf(error) : printer.inline(message);
  const [first = [], ...rest] = messageLines(text, printer.budget);
  return [
    line(dim(label), span('fail', errorNameOf(error) + (text ? ':' : '')), text ? ' ' : '', first),
    ...indented('  ', rest),
  ];
}

/** Lists the fields and causes of an error whose name, message and stack are shown elsewhere. */
export function detailLines(error: object, context: Context, omitted: PropertyKey[]): Line[] {
  return details(error, { ...context, seen: new Set() }, omitted, []);
}

/** The context of one description, with the errors that it has described so far. */
type Describing = Context & { seen: Set<unknown> };

function describe(thrown: unknown, label: string, context: Describing): Line[] {
  const { printer, fullTrace, seen } = context;
  if (!isError(thrown)) return printer.lines(thrown, label).map((text) => line(text));
  if (seen.has(thrown)) return [line(dim(label), '[same as above]')];
  context.described.add(thrown);
  const frames = shownFrames(ownFrames(thrown), context).slice(
    0,
    fullTrace ? Infinity : seen.size > 0 ? 1 : FRAMES,
  );
  // Chai gives each of its errors an `operator`, also one that compared nothing for equality.
  const omitted = isAssertionError(thrown) ? ['operator'] : [];
  return [...headLines(thrown, label, context), ...details(thrown, context, omitted, frames.map(frameLine))];
}

function details(error: object, context: Describing, omitted: PropertyKey[], frames: Line[]): Line[] {
  context.seen.add(error);
  const errors = peek(error, 'errors');
  const members = Array.isArray(errors) && errors.some(isError) ? errors : undefined;
  const hidden = new Set([...omitted, ...REPORTERS_FIELDS, 'cause', members && 'errors']);
  const keys = publicKeysOf(error).filter((key) => !hidden.has(key));
  const own = [
    ...noteLines(error, context),
    ...fieldLines(error, keys, context),
    ...frames,
    ...appendedLines(error, context),
    ...memberLines(members ?? [], context),
  ];
  return [...indented('  ', own), ...causeLines(fieldOf(error, 'cause'), context)];
}

function noteLines(error: object, { printer }: Context): Line[] {
  const notes = stackNotes(error, textOf(error, 'message') ?? '');
  return notes ? messageLines(notes, printer.budget) : [];
}

function appendedLines(error: object, context: Context): Line[] {
  const { budget } = context.printer;
  return stackParts(error)
    .appended.slice(0, budget.limits.entries)
    .flatMap(({ heading, frames }) => [
      ...messageLines(heading.join('\n'), budget),
      ...indented('  ', stackLines(shownFrames(frames, context), context)),
    ]);
}

function fieldLines(error: object, keys: PropertyKey[], { printer, seen }: Describing): Line[] {
  const { entries, lines } = printer.budget.limits;
  const shown = keys.slice(0, entries);
  const linesPerField = Math.max(1, lines / Math.max(shown.length, seen.size));
  const printed = shown.flatMap((key) =>
    printer.lines(peek(error, key), printer.labelOf(field(key)), linesPerField),
  );
  return [
    ...printed.map((text) => line(text)),
    ...moreLines(keys.length - shown.length, 'field', printer.budget),
  ];
}

function memberLines(members: unknown[], context: Describing): Line[] {
  const { budget } = context.printer;
  const lines: Line[] = [];
  for (const [index, member] of members.entries()) {
    if (isAtErrorLimit(context) || lines.length > budget.limits.rows)
      return [...lines, ...moreLines(members.length - index, 'error', budget)];
    lines.push(...describe(member, `errors[${index}]: `, context));
  }
  return lines;
}

function causeLines(cause: unknown, context: Describing): Line[] {
  if (cause === undefined) return [];
  if (isAtErrorLimit(context)) return [[dim(context.printer.budget.leaveOut('… and more causes'))]];
  return describe(cause, 'caused by: ', context);
}

/** The most nested errors to describe, even with `maxDiffSize=0`. The description recurses. */
const MAX_ERRORS = 500;

const isAtErrorLimit = ({ seen, printer }: Describing): boolean =>
  seen.size >= Math.min(MAX_ERRORS, printer.budget.limits.entries);
