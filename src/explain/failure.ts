import { spelled } from '../options/advice.js';
import { Budget } from '../values/budget.js';
import { errorNameOf } from '../values/kinds/errors.js';
import { Printer } from '../values/show/printer.js';
import { isError } from '../values/reading.js';
import { findEvidence, type Evidence } from './evidence.js';
import { fieldOf, reasonOf, textOf } from '../platform/safe-reads.js';
import { boundaryBefore, clip } from '../platform/graphemes.js';
import { withQuotedFilePaths } from '../platform/stack-text.js';
import type { Block, Failure } from '../report/explanation.js';
import { dim, line, span, textBlock, titleText } from '../report/spans.js';
import { locationOf } from '../stacks/locate.js';
import type { Settings } from './explainer.js';
import { errorBehind, placeBlock, placed, projectErrorIn } from './error-behind.js';
import { statementOf } from './statement.js';
import { missingObjectBlocks } from './slips.js';
import { whereaboutsOf } from './stack-lines.js';
import { isAssertionError } from './thrown.js';
import { unstyled } from './message.js';

/** The most characters of an error's message to save in a report, unless `maxDiffSize` is 0. */
const MAX_MESSAGE = 10_000;

/** Turns whatever a test threw into plain data. */
export function explainFailure(thrown: unknown, settings: Settings): Failure {
  const evidence = findEvidence(thrown) ?? { calls: [] };
  const budget = new Budget(settings.maxDiffSize);
  const context = { ...settings, printer: new Printer(budget), described: new Set() };
  const error = unstyled(thrown);
  const isAssertion =
    isAssertionError(thrown) || !!evidence.response?.isVerdict || !!fieldOf(thrown, 'matcherResult');

  const whereabouts = whereaboutsOf(error, evidence.site, isAssertion, context);

  const values = evidence.valuesOf?.(thrown as object);
  const statement = statementOf(thrown, evidence, values, context);
  const isOfOther = isAssertion || projectErrorIn(evidence.response?.body) !== undefined;
  const behind = isOfOther
    ? errorBehind(thrown, statement, evidence, values, context)
    : placed(error, context);
  // Mocha keeps each error until the run ends. Drop the saved values, so that they can be garbage-collected.
  evidence.state = undefined;
  const isCut = budget.hasLeftOut && settings.maxDiffSize !== 0;
  const explanation = [
    ...(fieldOf(thrown, 'uncaught') === true ? asUncaught(statement.blocks) : statement.blocks),
    ...(behind && isOfOther && !context.described.has(behind.error) ? [placeBlock(behind)] : []),
    ...(behind ? missingObjectBlocks(behind.error) : []),
    ...starterBlocks(evidence),
    ...(isCut ? [textBlock(dim(`Some is left out: ${spelled('maxDiffSize', 0)} shows all.`))] : []),
    ...(values?.blocks ?? []),
  ];
  const message = withQuotedFilePaths(
    textOf(error, 'message') ??
      (typeof thrown === 'object' ? context.printer.inline(thrown) : reasonOf(thrown)),
  );
  return {
    name: isError(thrown) ? errorNameOf(thrown) : (textOf(thrown, 'name') ?? 'Error'),
    message: settings.maxDiffSize === 0 ? message : withoutMiddle(message),
    kind: isAssertionError(thrown) ? 'assertion' : 'error',
    explanation,
    ...whereabouts,
    thrown: behind && { text: behind.text, location: locationOf(behind.frame) },
    timeout: evidence.timeout?.cause,
    updatable: evidence.updatable,
  };
}

function withoutMiddle(message: string): string {
  if (message.length <= MAX_MESSAGE) return message;
  const end = message.slice(boundaryBefore(message, message.length - MAX_MESSAGE / 4));
  return clip(message, MAX_MESSAGE - end.length) + end;
}

function asUncaught(statement: Block[]): Block[] {
  const [first, ...rest] = statement;
  if (first?.kind !== 'text') return statement;
  const [headline = [], ...lines] = first.lines;
  return [textBlock(line(span('warning', 'uncaught: '), headline), ...lines), ...rest];
}

function starterBlocks(evidence: Evidence): Block[] {
  if (!evidence.startedBy) return [];
  const starter = span('strong', titleText(evidence.startedBy));
  return [textBlock(line(span('warning', 'This comes from a test that had already ended: '), starter))];
}
