import { reasonOf } from '../../platform/safe-reads.js';
import { clip } from '../../platform/graphemes.js';
import { counted, figure } from '../../report/spans.js';
import { LAYOUT_WIDTH, type Budget } from '../budget.js';
import { customTypeOf } from '../custom-types.js';
import { descriptionOf, type Description } from '../description.js';
import type { Step } from '../difference.js';
import { kindOf } from '../kinds/index.js';
import type { Container } from '../kinds/kind.js';
import { printPrimitive } from '../primitives.js';
import { isComposite } from '../reading.js';
import { visible } from '../text/visible.js';

/** The deepest nesting to print, even with `maxDiffSize=0`. The printer recurses and could overflow the stack. */
const MAX_DEPTH = 100;

/** The room that ", … 12 more" takes. */
const CUT_MARK = 11;

/** The steps to keep at each end of a path that is too long to print. */
const PATH_END = 4;

const isIdentifier = (key: string): boolean => /^[A-Za-z_$][\w$]*$/.test(key);

/**
 * Prints values within a budget. pretty-format limits depth and width but not their product, and calls getters;
 * this printer's work is proportional to what it shows.
 */
export class Printer {
  readonly budget: Budget;
  readonly #ancestors = new Set<unknown>();
  /** Caches descriptions, since a value is laid out several times and describing it runs user code. */
  readonly #descriptions = new Map<unknown, Description | undefined>();

  constructor(budget: Budget) {
    this.budget = budget;
  }

  /** Returns a container's brackets and entries, or the text of any other value. */
  shapeOf(value: unknown, room = this.budget.limits.width): string | Container {
    const shape = this.#wholeShapeOf(value, room);
    const most = Math.max(room, 4 * this.budget.limits.width);
    return typeof shape === 'string' && shape.length > most ? this.budget.leaveOut(clip(shape, most)) : shape;
  }

  #wholeShapeOf(value: unknown, room: number): string | Container {
    if (this.#ancestors.has(value)) return '[Circular]';
    try {
      const print = customTypeOf(value)?.print;
      if (print) return this.#within(value, () => print(value, (part) => this.inline(part)));
      return isComposite(value) ? this.objectShape(value) : printPrimitive(value, this.budget, room);
    } catch (error) {
      return `[unreadable: ${reasonOf(error)}]`;
    }
  }

  protected objectShape(value: object): string | Container {
    if (!this.#descriptions.has(value)) this.#descriptions.set(value, descriptionOf(value));
    const description = this.#descriptions.get(value);
    return description ? this.#describedShape(description) : kindOf(value).shape(value, this.budget);
  }

  #describedShape(description: Description): string | Container {
    if ('texts' in description) {
      // The caller cuts the text and says so. This earlier cut only saves escaping the rest.
      const text = description.texts[0]?.slice(0, 100 * this.budget.limits.width) ?? '';
      return visible(
        text
          .split('\n')
          .map((each) => each.trim())
          .join(' '),
      );
    }
    const shape = kindOf(description.data).shape(description.data, this.budget);
    return typeof shape === 'string' ? shape : { ...shape, open: `${description.name} ${shape.open.at(-1)}` };
  }

  /** Returns the label that precedes a value in its container: "key: " or "key => ". */
  labelOf(step: Step): string {
    const { kind, key } = step;
    if (kind === 'entry') return `${this.inline(key, LAYOUT_WIDTH / 2)} => `;
    if (step.kind !== 'field') return '';
    if (step.isInherited) return `(inherited) ${this.labelOf({ ...step, isInherited: false })}`;
    if (typeof key === 'symbol') return `[${this.inline(key)}]: `;
    return `${isIdentifier(String(key)) || /^\d+$/.test(String(key)) ? clip(String(key), LAYOUT_WIDTH) : this.inline(key)}: `;
  }

  /** Prints a path as code would follow it: `items[0].tags.get('a')`. */
  path(steps: Step[]): string {
    const join = (some: Step[]): string => some.map((step) => this.#stepText(step)).join('');
    const skipped = steps.length - 2 * PATH_END;
    const text =
      skipped <= 0 || steps.length <= this.budget.limits.lines
        ? join(steps)
        : `${join(steps.slice(0, PATH_END))} ${this.budget.leaveOut(`… ${counted(skipped, 'level')} …`)} ${join(steps.slice(-PATH_END))}`;
    return text.replace(/^\.(?!get\()/, '');
  }

  #stepText(step: Step): string {
    const { kind, key } = step;
    if (kind === 'member') return '';
    if (kind === 'item') return `[${key}]`;
    if (kind === 'entry') return `.get(${this.inline(key)})`;
    return typeof key === 'string' && isIdentifier(key)
      ? `.${this.labelOf(step).slice(0, -2)}`
      : `[${this.inline(key)}]`;
  }

  /** Prints a value on one line of about `room` characters. */
  inline(value: unknown, room = LAYOUT_WIDTH, reserved = CUT_MARK): string {
    const shape = this.shapeOf(value, room);
    if (typeof shape === 'string') return shape;
    const parts: string[] = [];
    let left = room - shape.open.length - 3;
    this.#within(value, () => {
      for (const entry of shape.entries) {
        const later = parts.length < shape.size - 1 ? reserved : 0;
        if (left <= later) break;
        const label = this.labelOf(entry.step);
        parts.push(label + this.inline(entry.value, Math.max(0, left - label.length - later), reserved));
        left -= (parts.at(-1)?.length ?? 0) + 2;
      }
    });
    const rest = shape.size - parts.length;
    if (rest > 0) parts.push(this.budget.leaveOut(parts.length > 0 ? `… ${figure(rest)} more` : '…'));
    const padding = shape.close === '}' && parts.length > 0 ? ' ' : '';
    return shape.open + padding + parts.join(', ') + padding + shape.close;
  }

  /** Prints a value on one line, or returns undefined if the whole value does not fit. */
  whole(value: unknown, room = LAYOUT_WIDTH): string | undefined {
    return this.budget.draft((hasLeftOut) => {
      const text = this.inline(value, room, 0);
      return !hasLeftOut() && text.length <= room ? text : undefined;
    });
  }

  /** Prints a value on at most about `most` lines. */
  lines(value: unknown, label = '', most = this.budget.limits.lines): string[] {
    const lines: string[] = [];
    const opened = new Set<unknown>();
    const add = (part: unknown, prefix: string, indent: string, end: string): void => {
      const room = LAYOUT_WIDTH - indent.length - prefix.length;
      const shape = this.whole(part, room) ?? this.shapeOf(part, 2 * this.budget.limits.width);
      const depth = indent.length / 2;
      if (typeof shape === 'string') lines.push(indent + prefix + shape + end);
      else if (opened.has(part)) lines.push(`${indent}${prefix}[same as above]${end}`);
      else if (lines.length + 2 * depth + 3 > most || depth > MAX_DEPTH) {
        lines.push(indent + prefix + this.inline(part, Math.max(room - 10, 20)) + end);
      } else {
        opened.add(part);
        lines.push(indent + prefix + shape.open);
        this.#within(part, () => addEntries(shape, `${indent}  `));
        lines.push(indent + shape.close + end);
      }
    };
    const addEntries = ({ entries, size }: Container, indent: string): void => {
      let shown = 0;
      for (const { step, value: part } of entries) {
        if (shown > 0 && shown < size - 1 && lines.length + indent.length >= most) break;
        add(part, this.labelOf(step), indent, ',');
        shown++;
      }
      if (shown < size) lines.push(indent + this.budget.leaveOut(`… ${figure(size - shown)} more`));
    };
    add(value, label, '', '');
    return lines;
  }

  #within<Result>(value: unknown, action: () => Result): Result {
    this.#ancestors.add(value);
    try {
      return action();
    } finally {
      this.#ancestors.delete(value);
    }
  }
}
