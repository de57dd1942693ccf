import { isObject } from '../platform/safe-reads.js';
import type { Block, Line } from '../report/explanation.js';
import { counted, dim, line, span, textBlock, type Part } from '../report/spans.js';
import type { Definition } from '../stacks/locate.js';
import { LAYOUT_WIDTH, type Budget } from '../values/budget.js';
import { nounOf } from '../values/show/nouns.js';
import type { Printer } from '../values/show/printer.js';
import type { Call } from './evidence.js';

export interface Settings {
  /** The test or hook that failed. Its location is shown if the stack has no frame in the user's code. */
  definition: Definition;
  /** The names of files whose frames are dropped. */
  hiddenFiles: string[];
  fullTrace: boolean;
  maxDiffSize: number;
  /** False under `--no-diff`. */
  showDiff: boolean;
}

/** What all parts of one explanation share. */
export interface Context extends Settings {
  printer: Printer;
  /** The errors whose stacks the explanation has shown so far. */
  described: Set<unknown>;
}

/** Returns the blocks of an explanation, headline first, or undefined to fall back on the error's message. */
export type Explainer = (context: Context) => Block[] | undefined;

/** Like `Explainer`, for a failed call to one of Chai's assertions. */
export type CallExplainer = (call: Call, context: Context) => Block[] | undefined;

// The rest of this file is the wording that explainers share.

/** The longest value that counts as short. A headline with two such values still fits 80 columns. */
const SHORT = 26;

/** Prints a value for use inside a sentence. */
export const mention = (value: unknown, { printer }: Context): Line => [
  span('value', printer.inline(value, (2 * SHORT * printer.budget.limits.width) / LAYOUT_WIDTH)),
];

export const isShort = (value: unknown, { printer }: Context): boolean =>
  printer.whole(value, SHORT) !== undefined;

/** Whether a sentence prints the value itself, which it does for a short primitive. Others get a noun: "the array". */
export const isNamed = (value: unknown, context: Context): boolean =>
  !isObject(value) && isShort(value, context);

export const subjectOf = (value: unknown, context: Context): Line =>
  isNamed(value, context) ? mention(value, context) : line(`the ${nounOf(value)}`);

/** Builds the headline "expected <subject> to [not] <predicate>". */
export const expectation = (subject: Part, isNegated: unknown, ...predicate: Part[]): Block =>
  textBlock(
    line('expected ', subject, ' to ', isNegated ? line(span('negation', 'not'), ' ') : '', ...predicate),
  );

/** The headline of a call, with the call's own subject and negation. */
export const headlineOf = ({ subject, flags }: Call, context: Context, ...predicate: Part[]): Block =>
  expectation(subjectOf(subject, context), flags['negate'], ...predicate);

/** Prints a value after a label, on several lines if needed. */
export function labelled(label: string, value: unknown, { printer }: Context): Block {
  return { kind: 'text', lines: printer.lines(value, `${label}: `).map((text) => line(text)) };
}

export const hint = (first: string, ...rest: string[]): Block =>
  textBlock(line(span('warning', 'hint: '), first), ...rest.map((text) => `      ${text}`));

/** Returns the line "… and 3 more fields" for what was left out, or no line if `count` is 0. */
export const moreLines = (count: number, noun: string, budget: Budget): Line[] =>
  count > 0 ? [[dim(budget.leaveOut(`… and ${counted(count, `more ${noun}`)}`))]] : [];
