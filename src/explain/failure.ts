import { spelled } from '../options/advice.js';
import { Budget } from '../values/budget.js';
import { errorNameOf } from '../values/kinds/errors.js';
import { Printer } from '../values/show/printer.js';
import { isError } from '../values/reading.js';
import { findEvidence, type Call, type Evidence } from './evidence.js';
import { fieldOf, reasonOf, textOf } from '../platform/safe-reads.js';
import { boundaryBefore, clip } from '../platform/graphemes.js';
import type { Block, Failure } from '../report/explanation.js';
import { dim, line, span, textBlock, titleText } from '../report/spans.js';
import { definitionFrame, locationOf, type Definition } from '../stacks/locate.js';
import { explainInterrupted } from './assertions/equal.js';
import { explainAssertion } from './assertions/index.js';
import { codeFrame } from './code-frame.js';
import { earlierValues, type Earlier } from './earlier-values.js';
import type { Context } from './explainer.js';
import { isChaisVerdict, writtenCall } from './judge.js';
import { messageBlock, unstyled } from './message.js';
import { additionBlocks, explainOtherError, isAssertionError } from './other-error.js';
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
  const evidence = findEvidence(thrown) ?? { calls: [] };
  const budget = new Budget(settings.maxDiffSize);
  const context = { ...settings, printer: new Printer(budget) };
  const error = unstyled(thrown);

  const errorFrames = shownFrames(error, settings);
  const hasUserFrame = errorFrames.some(({ origin }) => origin === 'user');
  const frames = hasUserFrame ? errorFrames : [...errorFrames, ...shownFrames(evidence.site, settings)];
  const place = frames.find(({ origin }) => origin === 'user') ?? definitionFrame(settings.definition);
  const stack = stackLines(frames, place, budget);

  const explanation = [...blocksOf(thrown, evidence, context), ...starterBlocks(evidence)];
  const [first] = explanation;
  if (fieldOf(thrown, 'uncaught') === true && first?.kind === 'text')
    explanation[0] = textBlock(
      line(span('warning', 'uncaught: '), first.lines[0] ?? []),
      ...first.lines.slice(1),
    );
  if (budget.hasLeftOut && settings.maxDiffSize !== 0)
    explanation.push(textBlock(dim(`Some is left out: ${spelled('maxDiffSize', 0)} shows all.`)));
  const message =
    textOf(error, 'message') ??
    (typeof thrown === 'object' ? context.printer.inline(thrown) : reasonOf(thrown));
  return {
    name: isError(thrown) ? errorNameOf(thrown) : (textOf(thrown, 'name') ?? 'Error'),
    message: settings.maxDiffSize === 0 ? message : withoutMiddle(message),
    kind: isAssertionError(thrown) ? 'assertion' : 'error',
    explanation,
    location: place && locationOf(place),
    code: place && codeFrame(place),
    stack,
    updatable: evidence.updatable,
  };
}

function withoutMiddle(message: string): string {
  if (message.length <= MAX_MESSAGE) return message;
  const end = message.slice(boundaryBefore(message, message.length - MAX_MESSAGE / 4));
  return clip(message, MAX_MESSAGE - end.length) + end;
}

function blocksOf(thrown: unknown, evidence: Evidence, context: Context & Settings): Block[] {
  const { showDiff, maxDiffSize } = context;
  // Under --no-diff the diff is built and then dropped, so give it a separate budget whose cuts are ignored.
  const inner = showDiff ? context : { ...context, printer: new Printer(new Budget(maxDiffSize)) };
  const isShown = ({ kind }: Block): boolean => showDiff || kind !== 'diff';
  const earlier = earlierValues(evidence.state);
  // Mocha keeps each error until the run ends. Drop the saved values, so that they can be garbage-collected.
  evidence.state = undefined;
  const call = writtenCall(evidence);
  const isChais = isChaisVerdict(evidence, call);
  const failed = {
    call: call && callWith(earlier, call),
    isChaisVerdict: isChais,
    explain: evidence.explain,
  };
  const explained = explainAssertion(thrown, failed, inner);
  if (explained) {
    const rest = explained.filter(isShown);
    // Our headline relies on the diff to show the values. Without a diff, use Chai's message, which has them.
    const needsValues = rest.length < explained.length && !rest.some(({ kind }) => kind === 'criteria');
    return [
      ...(needsValues ? [messageBlock(thrown, context)] : rest),
      ...additionBlocks(thrown as object, context),
    ];
  }
  const [actual, expected] = ['actual', 'expected'].map((key) => earlier(fieldOf(thrown, key)));
  const blocks = explainOtherError(thrown, { actual, expected, isEquality: isChais }, inner);
  if (evidence.interrupted) blocks.push(...explainInterrupted(evidence.interrupted, inner));
  return blocks.filter(isShown);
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
