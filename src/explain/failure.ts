import { spelled } from '../options/advice.js';
import { Budget } from '../values/budget.js';
import { errorNameOf } from '../values/kinds/errors.js';
import { Printer } from '../values/show/printer.js';
import { isError } from '../values/reading.js';
import { findEvidence, type Call, type Evidence, type Values } from './evidence.js';
import { fieldOf, reasonOf, textOf } from '../platform/safe-reads.js';
import { boundaryBefore, clip } from '../platform/graphemes.js';
import { withQuotedFilePaths } from '../platform/stack-text.js';
import type { Block, Failure } from '../report/explanation.js';
import { dim, line, span, textBlock, titleText } from '../report/spans.js';
import { locationOf } from '../stacks/locate.js';
import { explainInterrupted } from './assertions/equal.js';
import { explainAssertion } from './assertions/index.js';
import { earlierValues, type Earlier } from './earlier-values.js';
import type { Context } from './explainer.js';
import { isChaisVerdict, writtenCall } from './judge.js';
import { errorBehind, placeBlock, placed, projectErrorIn } from './error-behind.js';
import { shortMessage, truthHeadline } from './restated.js';
import { mention } from './sentence.js';
import { missingObjectBlocks } from './slips.js';
import { whereaboutsOf, type StackSettings } from './stack-lines.js';
import { isAssertionError } from './thrown.js';
import { messageBlock, messageOf, unstyled } from './message.js';
import { additionBlocks, explainOtherError } from './other-error.js';

interface Settings extends StackSettings {
  maxDiffSize: number;
  showDiff: boolean;
}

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

  const whereabouts = whereaboutsOf(error, evidence.site, isAssertion, settings, budget);

  const values = evidence.valuesOf?.(thrown as object);
  const { statement, call, hasDiff } = statementOf(thrown, evidence, values, context);
  const isOfOther = isAssertion || projectErrorIn(evidence.response?.body) !== undefined;
  const behind = isOfOther
    ? errorBehind({ error: thrown, call, evidence, values, hasDiff }, context)
    : placed(error, context);
  // Mocha keeps each error until the run ends. Drop the saved values, so that they can be garbage-collected.
  evidence.state = undefined;
  const isCut = budget.hasLeftOut && settings.maxDiffSize !== 0;
  const explanation = [
    ...(fieldOf(thrown, 'uncaught') === true ? asUncaught(statement) : statement),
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

const isDiff = ({ kind }: Block): boolean => kind === 'diff';

function statementOf(
  thrown: unknown,
  evidence: Evidence,
  values: Values | undefined,
  context: Context & Settings,
) {
  const { showDiff, maxDiffSize } = context;
  // Under --no-diff the diff is built and then dropped, so give it a separate budget whose cuts are ignored.
  const inner = showDiff ? context : { ...context, printer: new Printer(new Budget(maxDiffSize)) };
  const earlier = earlierValues(evidence.state);
  const written = writtenCall(evidence);
  // The answer takes a formatted stack, so it is looked for only where it matters.
  const isChais = (): boolean => isChaisVerdict(evidence, written);
  const call = written && callWith(earlier, written);
  const message = messageOf(thrown);
  const stated = (blocks: Block[], hasDiff = blocks.some(isDiff)) => ({
    statement: blocks.filter((block) => showDiff || !isDiff(block)),
    call,
    hasDiff,
  });
  const withAdditions = (blocks: Block[]): Block[] => [
    ...blocks,
    ...additionBlocks(thrown as object, context),
  ];

  if (evidence.timeout) return stated(evidence.timeout.blocks);
  const short = values && shortMessage(message, values.comparesCalls === true);
  if (short || values?.comparesCalls) return stated(withAdditions([short ?? messageBlock(thrown, context)]));
  const headline =
    call && values?.expression && isChais()
      ? truthHeadline(call, evidence, message, values.expression)
      : undefined;
  const explained = explainAssertion(
    thrown,
    { call, isChaisVerdict: isChais, explain: evidence.explain, headline },
    inner,
  );
  if (explained) {
    const hasDiff = explained.some(isDiff);
    // Our headline relies on the diff to show the values. Without a diff, use Chai's message, which has them.
    const needsValues = hasDiff && !showDiff && !explained.some(({ kind }) => kind === 'criteria');
    return stated(withAdditions(needsValues ? [messageBlock(thrown, context)] : explained), hasDiff);
  }
  const [given, expected] = ['actual', 'expected'].map((key) => earlier(fieldOf(thrown, key)));
  const response = evidence.response?.isVerdict ? evidence.response : undefined;
  if (expected !== undefined && typeof response?.body === 'string' && projectErrorIn(response.body))
    return stated([
      textBlock(line('expected a body of ', mention(expected, context), ', got an error page')),
    ]);
  // supertest compares a string or a pattern with the text of the body, but reports the parsed body.
  const isOfText = response && (typeof expected !== 'object' || expected instanceof RegExp);
  const carried = {
    actual: isOfText ? response.text : given,
    expected: expected ?? deeplyExpected(call, given) ?? expected,
    isEquality: isChais(),
    isInMessage: !!response,
  };
  const interrupted = evidence.interrupted ? explainInterrupted(evidence.interrupted, inner) : [];
  return stated([...explainOtherError(thrown, carried, inner), ...interrupted]);
}

/** What a `deep.equal` was given, for a plugin that judged the same subject but left that value out of its error. */
function deeplyExpected(call: Call | undefined, actual: unknown): unknown {
  if (!call || call.subject !== actual || call.flags['negate']) return undefined;
  const isDeepEqual = /^eqls?$/.test(call.name) || (/^eq(?:uals?)?$/.test(call.name) && call.flags['deep']);
  return isDeepEqual ? call.args[0] : undefined;
}

const callWith = (earlier: Earlier, { subject, args, outcome, ...rest }: Call): Call => ({
  ...rest,
  subject: earlier(subject),
  args: args.map(earlier),
  outcome: outcome && { ...outcome, value: earlier(outcome.value) },
});

function starterBlocks(evidence: Evidence): Block[] {
  if (!evidence.startedBy) return [];
  const starter = span('strong', titleText(evidence.startedBy));
  return [textBlock(line(span('warning', 'This comes from a test that had already ended: '), starter))];
}
