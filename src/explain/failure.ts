import { Budget } from '../values/budget.js';
import { errorNameOf } from '../values/kinds/errors.js';
import { Printer } from '../values/show/printer.js';
import { isError } from '../values/reading.js';
import { findEvidence, type Evidence } from './evidence.js';
import { reasonOf, textOf } from '../platform/safe-reads.js';
import { clip } from '../platform/graphemes.js';
import type { Block, Failure } from '../report/explanation.js';
import { dim, line, span, textBlock, titleText } from '../report/spans.js';
import { definitionFrame, locationOf, type Definition } from '../stacks/locate.js';
import { explainInterrupted } from './assertions/equal.js';
import { explainAssertion } from './assertions/index.js';
import { codeFrame } from './code-frame.js';
import type { Context } from './explainer.js';
import { messageBlock } from './message.js';
import { explainOtherError, isAssertionError } from './other-error.js';
import { shownFrames, stackLines, type StackSettings } from './stack-lines.js';

interface Settings extends StackSettings {
  /** The test or hook that failed. Its location is shown if the stack has no frame in the user's code. */
  definition: Definition;
  maxDiffSize: number;
  showDiff: boolean;
}

/** The most characters of an error's message to save in a report, unless `maxDiffSize` is 0. */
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

  const explanation = [...blocksOf(thrown, evidence, context), ...ownerBlocks(evidence)];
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

function blocksOf(thrown: unknown, evidence: Evidence | undefined, context: Context & Settings): Block[] {
  const { showDiff, maxDiffSize } = context;
  // Under --no-diff the diff is built and then dropped, so give it a separate budget whose cuts are ignored.
  const inner = showDiff ? context : { ...context, printer: new Printer(new Budget(maxDiffSize)) };
  const explained = evidence && explainAssertion(thrown, evidence, inner);
  const blocks = explained ?? explainOtherError(thrown, inner);
  if (showDiff && evidence?.interrupted) blocks.push(...explainInterrupted(evidence.interrupted, context));
  if (showDiff) return blocks;
  const rest = blocks.filter(({ kind }) => kind !== 'diff');
  // Our headline relies on the diff to show the values. Without a diff, use Chai's message, which has them.
  const needsValues =
    explained && rest.length < blocks.length && !rest.some(({ kind }) => kind === 'criteria');
  return needsValues ? [messageBlock(thrown, context)] : rest;
}

function ownerBlocks(evidence: Evidence | undefined): Block[] {
  if (!evidence?.startedBy) return [];
  const owner = span('strong', titleText(evidence.startedBy));
  return [textBlock(line(span('warning', 'This comes from a test that had already ended: '), owner))];
}
