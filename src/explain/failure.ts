import { Budget } from '../diff/budget.js';
import { errorNameOf } from '../diff/kinds/errors.js';
import { Printer } from '../diff/show/printer.js';
import { isError } from '../diff/values.js';
import { findEvidence, type Evidence } from '../observe/evidence.js';
import { reasonOf, textOf } from '../platform/errors.js';
import { clip } from '../platform/graphemes.js';
import type { Block, Failure } from '../report/explanation.js';
import { dim, line, span, textBlock, titleText } from '../report/spans.js';
import { definitionFrame, locationOf, type Definition } from '../sources/locate.js';
import { explainInterrupted } from './assertions/equal.js';
import { explainAssertion } from './assertions/index.js';
import { codeFrame } from './code-frame.js';
import type { Context } from './explainer.js';
import { messageBlock } from './message.js';
import { explainOtherError, isAssertionError } from './other-error.js';
import { shownFrames, stackLines, type StackSettings } from './stack.js';

export interface Settings extends StackSettings {
  /** The test or hook, which is the place to show where the error has none. */
  definition: Definition;
  maxDiffSize: number;
  showDiff: boolean;
}

/** A saved report holds this much of a message, however much is shown. */
const MAX_MESSAGE = 10_000;

/** Turns whatever a test threw into plain data. */
export function explainFailure(thrown: unknown, settings: Settings): Failure {
  const evidence = findEvidence(thrown);
  const budget = new Budget(settings.maxDiffSize);
  const context = { ...settings, printer: new Printer(budget) };
  const error = evidence?.unstyled ?? thrown;

  const own = shownFrames(error, settings);
  const hasPlace = own.some(({ origin }) => origin === 'user');
  const frames = hasPlace ? own : [...own, ...shownFrames(evidence?.site, settings)];
  const place = frames.find(({ origin }) => origin === 'user') ?? definitionFrame(settings.definition);
  const stack = stackLines(frames, place, budget);

  const explanation = [...blocksOf(thrown, evidence, context, settings.showDiff), ...ownerBlocks(evidence)];
  if (budget.hasLeftOut) explanation.push(textBlock(dim('Some is left out: -O maxDiffSize=0 shows all.')));
  const message =
    textOf(error, 'message') ??
    (typeof thrown === 'object' ? context.printer.inline(thrown) : reasonOf(thrown));
  return {
    name: isError(thrown) ? errorNameOf(thrown) : (textOf(thrown, 'name') ?? 'Error'),
    message: settings.maxDiffSize === 0 ? message : clip(message, MAX_MESSAGE),
    kind: isAssertionError(thrown) ? 'assertion' : 'error',
    explanation,
    location: place && locationOf(place),
    code: place && codeFrame(place),
    stack,
    updatable: evidence?.updatable,
  };
}

function blocksOf(
  thrown: unknown,
  evidence: Evidence | undefined,
  context: Context,
  showDiff: boolean,
): Block[] {
  const explained = evidence && explainAssertion(thrown, evidence, context);
  const blocks = explained ?? explainOtherError(thrown, context);
  if (showDiff && evidence?.interrupted) blocks.push(...explainInterrupted(evidence.interrupted, context));
  if (showDiff) return blocks;
  const rest = blocks.filter(({ kind }) => kind !== 'diff');
  context.printer.budget.hasLeftOut = false;
  // Our headline leaves the values to the diff, and Chai's has them.
  const needsValues =
    explained && rest.length < blocks.length && !rest.some(({ kind }) => kind === 'criteria');
  return needsValues ? [messageBlock(thrown, context)] : rest;
}

function ownerBlocks(evidence: Evidence | undefined): Block[] {
  if (!evidence?.startedBy) return [];
  const owner = span('strong', titleText(evidence.startedBy));
  return [textBlock(line(span('warning', 'This comes from a test that had already ended: '), owner))];
}
