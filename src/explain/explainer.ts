import type { Printer } from '../values/show/printer.js';
import type { Block } from '../report/explanation.js';
import type { Call } from './evidence.js';
import type { StackSettings } from './stack-lines.js';

/** What all parts of one explanation share. */
export interface Context extends StackSettings {
  printer: Printer;
  /** False under `--no-diff`. */
  showDiff: boolean;
  /** The errors whose stacks the explanation has shown so far. */
  described: Set<unknown>;
}

/** Returns the blocks of an explanation, headline first, or undefined to fall back on the error's message. */
export type Explainer = (context: Context) => Block[] | undefined;

/** Like `Explainer`, for a failed call to one of Chai's assertions. */
export type CallExplainer = (call: Call, context: Context) => Block[] | undefined;
