import type { Budget } from '../budget.js';
import { field, type Step } from '../difference.js';
import { hasTraps, inertView } from '../inert.js';
import { bytes, textIn } from '../kinds/bytes.js';
import type { Container, Entry } from '../kinds/kind.js';
import { classNameOf, isComposite, isError, peek, Placeholder, tagOf } from '../reading.js';
import {
  environmentSecrets,
  HIDDEN,
  isEnvironment,
  isPlainToken,
  isSecretName,
  MIN_SECRET_LENGTH,
  withoutSecrets,
  wordWithoutSecret,
} from '../secrets.js';
import { Printer } from './printer.js';

/** Reads the `#private` fields of an object, which only a debugger can. */
type PrivateFields = (value: object) => [name: string, value: unknown][];

/** The most characters for a part of an object, so that one large field leaves room for its neighbours. */
const NESTED_ROOM = 56;
/** The most characters to search for secrets beyond those that are shown, since a cut may fall inside a secret. */
const SEARCH_MARGIN = 10_000;

/** Whether a string looks like prose, such as the reason in an error body. Prose gets more room than a hash. */
const isSentence = (value: unknown): boolean =>
  typeof value === 'string' && /^\S{1,30} \S{1,30} /.test(value);

/** Whether a value is a name that announces a secret, as in `['authorization', value]` or `['--token', value]`. */
export const announcesSecret = (value: unknown): boolean =>
  typeof value === 'string' && /^[\w-]{1,60}$/.test(value) && isSecretName(value);

export const isSecretStep = ({ kind, key }: Step, value?: unknown): boolean =>
  kind !== 'member' && typeof key === 'string' && isSecretName(key) && !isPlainToken(key, value);

/** Prints values that no assertion named: it hides their secrets, and runs none of their code. */
export class DiscreetPrinter extends Printer {
  readonly #privateFields: PrivateFields | undefined;
  #depth = 0;
  #known: string[] | undefined;

  constructor(budget: Budget, privateFields?: PrivateFields) {
    super(budget);
    this.#privateFields = privateFields;
  }

  /** The secrets of the environment, and the texts that were hidden so far. They are hidden under any name. */
  get #secrets(): string[] {
    return (this.#known ??= environmentSecrets());
  }

  /** Returns what to print in place of a secret. Missing, empty and boolean values reveal nothing, so they are kept. */
  hide(value: unknown): unknown {
    if (value === undefined || value === null || value === '' || typeof value === 'boolean') return value;
    if (typeof value === 'string' && value.length >= MIN_SECRET_LENGTH && !this.#secrets.includes(value))
      this.#secrets.push(value);
    return new Placeholder(HIDDEN);
  }

  clean(text: string): string {
    return withoutSecrets(text, this.#secrets);
  }

  override inline(value: unknown, room = this.budget.limits.width, reserved?: number): string {
    const isCapped = this.#depth++ > 0 && room < Infinity && !isSentence(value);
    try {
      return super.inline(value, isCapped ? Math.min(room, NESTED_ROOM) : room, reserved);
    } finally {
      this.#depth--;
    }
  }

  override shapeOf(value: unknown, room = this.budget.limits.width): string | Container {
    if (typeof value === 'string') {
      const searched = room + SEARCH_MARGIN;
      return super.shapeOf(this.clean(value.slice(0, searched)) + value.slice(searched), room);
    }
    if (hasTraps(value)) return '[Proxy]';
    if (!isComposite(value) || value instanceof Placeholder) return super.shapeOf(value, room);
    if (isEnvironment(value)) return HIDDEN;
    const shape = super.shapeOf(value, room);
    if (typeof shape === 'string') return this.clean(shape);
    const extra = (this.#privateFields?.(value) ?? []).map(([name, part]) => ({
      step: field(name),
      value: part,
    }));
    return { ...shape, size: shape.size + extra.length, entries: this.#hiding([extra, shape.entries]) };
  }

  protected override objectShape(original: object): string | Container {
    const value = inertView(original);
    // These are cleaned whole, before they are cut to length or turned into hexadecimal.
    if (/^URL(?:SearchParams)?$/.test(tagOf(value)))
      return `${tagOf(value)}(${this.clean((value as URL).toString())})`;
    const message = isError(value) ? peek(value, 'message') : undefined;
    if (typeof message === 'string' && this.clean(message) !== message)
      return `[${classNameOf(value)}: ${this.clean(message)}]`;
    const text = bytes.is(value) ? textIn(value as Uint8Array, SEARCH_MARGIN) : '';
    return this.clean(text) === text ? super.objectShape(value) : `${classNameOf(value)} <${HIDDEN}>`;
  }

  override labelOf(step: Step): string {
    const isPrivate = step.kind === 'field' && typeof step.key === 'string' && /^#[\w$]+$/.test(step.key);
    return isPrivate ? `${String(step.key)}: ` : super.labelOf(step);
  }

  *#hiding(lists: Iterable<Entry>[]): Iterable<Entry> {
    const earlier: unknown[] = [];
    for (const list of lists) {
      for (const { step, value } of list) {
        const isAnnounced = (step.kind === 'item' || step.key === 'value') && announcesSecret(earlier.at(-1));
        if (isAnnounced || isSecretStep(step, value)) yield { step, value: this.hide(value) };
        // A list of strings may be the words of a command.
        else if (step.kind === 'item' && typeof value === 'string')
          yield { step, value: wordWithoutSecret(value, earlier) };
        else yield { step, value };
        earlier.push(value);
      }
    }
  }
}
