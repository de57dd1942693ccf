import { field } from '../values/difference.js';
import { errorKeysOf, errorNameOf } from '../values/kinds/errors.js';
import { isError, peek } from '../values/reading.js';
import { fieldOf } from '../platform/safe-reads.js';
import type { Block, Line } from '../report/explanation.js';
import { counted, dim, indented, line, span } from '../report/spans.js';
import type { Context } from './explainer.js';
import { messageLines, messageOf } from './message.js';
import { frameLine, shownFrames } from './stack-lines.js';

/** The frames to show for a thrown error: where it was created, and one caller. The rest is mostly the test. */
const FRAMES = 2;

/** Fields that Mocha and assertion libraries set on an error for reporters to use. They are not printed. */
const REPORTERS_FIELDS = ['uncaught', 'multiple', 'showDiff', 'generatedMessage', 'matcherResult'];
const isMochasError = (error: object): boolean => String(fieldOf(error, 'code')).startsWith('ERR_MOCHA_');

/** Describes an error by its class, message, fields, first frames and causes. Any other value is just printed. */
export function thrownBlock(label: string, thrown: unknown, context: Context): Block {
  return { kind: 'text', lines: new Description(context).of(thrown, `${label}: `) };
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
  return new Description(context).details(error, omitted, []);
}

class Description {
  readonly #context: Context;
  readonly #seen = new Set<unknown>();

  constructor(context: Context) {
    this.#context = context;
  }

  of(thrown: unknown, label: string): Line[] {
    const { printer, fullTrace } = this.#context;
    if (!isError(thrown)) return printer.lines(thrown, label).map((text) => line(text));
    if (this.#seen.has(thrown)) return [line(dim(label), '[same as above]')];
    const frames = shownFrames(thrown, this.#context).slice(
      0,
      fullTrace ? Infinity : this.#seen.size > 0 ? 1 : FRAMES,
    );
    return [...headLines(thrown, label, this.#context), ...this.details(thrown, [], frames.map(frameLine))];
  }

  details(error: object, omitted: PropertyKey[], frames: Line[]): Line[] {
    this.#seen.add(error);
    const members = peek(error, 'errors');
    const hasMembers = Array.isArray(members) && members.some(isError);
    const hidden = new Set<PropertyKey>([
      ...omitted,
      ...REPORTERS_FIELDS,
      'cause',
      ...(hasMembers ? ['errors'] : []),
    ]);
    const keys = isMochasError(error) ? [] : errorKeysOf(error).filter((key) => !hidden.has(key));
    const cause = fieldOf(error, 'cause');
    return [
      ...indented('  ', [
        ...this.#fields(error, keys),
        ...frames,
        ...(hasMembers ? this.#members(members) : []),
      ]),
      ...(cause === undefined
        ? []
        : this.#isFull()
          ? [this.#cut('… and more causes')]
          : this.of(cause, 'caused by: ')),
    ];
  }

  #fields(error: object, keys: PropertyKey[]): Line[] {
    const { printer } = this.#context;
    const { entries, lines } = printer.budget.limits;
    const shown = keys.slice(0, entries);
    const each = Math.max(1, lines / Math.max(shown.length, this.#seen.size));
    const printed = shown.flatMap((key) =>
      printer.lines(peek(error, key), printer.labelOf(field(key)), each),
    );
    const rest = keys.length - shown.length;
    return [
      ...printed.map((text) => line(text)),
      ...(rest > 0 ? [this.#cut(`… and ${counted(rest, 'more field')}`)] : []),
    ];
  }

  #members(members: unknown[]): Line[] {
    const lines: Line[] = [];
    for (const [index, member] of members.entries()) {
      if (this.#isFull() || lines.length > this.#context.printer.budget.limits.rows) {
        return [...lines, this.#cut(`… and ${counted(members.length - index, 'more error')}`)];
      }
      lines.push(...this.of(member, `errors[${index}]: `));
    }
    return lines;
  }

  #isFull(): boolean {
    return this.#seen.size >= Math.min(MAX_ERRORS, this.#context.printer.budget.limits.entries);
  }

  #cut(text: string): Line {
    return [dim(this.#context.printer.budget.leaveOut(text))];
  }
}

/** The most nested errors to describe, even with `maxDiffSize=0`. The description recurses. */
const MAX_ERRORS = 500;
