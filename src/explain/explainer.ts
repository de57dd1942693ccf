import type { Printer } from '../diff/show/printer.js';
import type { Block } from '../report/explanation.js';
import type { StackSettings } from './stack.js';

/** What all parts of one explanation share. */
export interface Context extends StackSettings {
  printer: Printer;
}

/** Returns the headline's block and what follows it, or undefined to let the error's own message speak. */
export type Explainer = (context: Context) => Block[] | undefined;
