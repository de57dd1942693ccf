import { fieldOf } from '../platform/safe-reads.js';
import type { Block } from '../report/explanation.js';
import { line, plainText, span, textBlock } from '../report/spans.js';
import { Budget } from '../values/budget.js';
import { Printer } from '../values/show/printer.js';
import { explainInterrupted } from './assertions/equal.js';
import { EXPLAINERS, NO_DIFF } from './assertions/index.js';
import { earlierValues, type Earlier } from './earlier-values.js';
import { projectErrorIn } from './error-behind.js';
import { isReworded, type Call, type Evidence, type Values } from './evidence.js';
import { expectation, mention, type Context } from './explainer.js';
import { isChaisVerdict, writtenCall } from './judge.js';
import { messageSpans } from './message-spans.js';
import { messageBlock, messageLines, messageOf } from './message.js';
import { additionBlocks, explainOtherError } from './other-error.js';

const isDiff = ({ kind }: Block): boolean => kind === 'diff';

/** What failed, with its diff and hints. */
export interface Statement {
  blocks: Block[];
  /** The failed call, with the values that it had. */
  call: Call | undefined;
  /** Whether values were compared, even if `--no-diff` hides the result. */
  hasDiff: boolean;
}

/** Uses a matcher's own explainer, or restates the call if the verdict was Chai's. Otherwise the message leads. */
export function statementOf(
  thrown: unknown,
  evidence: Evidence,
  values: Values | undefined,
  context: Context,
): Statement {
  const { showDiff, maxDiffSize } = context;
  // Under --no-diff the diff is built and then dropped, so give it a separate budget whose cuts are ignored.
  const inner = showDiff ? context : { ...context, printer: new Printer(new Budget(maxDiffSize)) };
  const earlier = earlierValues(evidence.state);
  const written = writtenCall(evidence);
  // The answer takes a formatted stack, so it is looked for only where it matters.
  const isChais = (): boolean => isChaisVerdict(evidence, written);
  const call = written && callWith(earlier, written);
  const stated = (blocks: Block[], hasDiff = blocks.some(isDiff)): Statement => ({
    blocks: showDiff ? blocks : blocks.filter((block) => !isDiff(block)),
    call,
    hasDiff,
  });
  const withAdditions = (blocks: Block[], hasDiff?: boolean): Statement =>
    stated([...blocks, ...additionBlocks(thrown as object, context)], hasDiff);

  if (evidence.timeout) return stated(evidence.timeout.blocks);
  const short = values && shortMessage(messageOf(thrown), values.comparesCalls === true);
  if (short || values?.comparesCalls) return withAdditions([short ?? messageBlock(thrown, context)]);

  const explainer = call && EXPLAINERS.get(call.name);
  const restate = explainer && isChais() ? explainer : undefined;
  const headline =
    call && values?.expression && isChais()
      ? truthHeadline(call, evidence, messageOf(thrown), values.expression)
      : undefined;
  const own = evidence.explain?.(inner) ?? (headline && [headline]) ?? (call && restate?.(call, inner));
  if (own) {
    const hasDiff = own.some(isDiff);
    // Our headline relies on the diff to show the values. Without a diff, use Chai's message, which has them.
    if (hasDiff && !showDiff && !own.some(({ kind }) => kind === 'criteria'))
      return withAdditions([messageBlock(thrown, context)], hasDiff);
    if (isReworded(thrown)) return withAdditions([messageBlock(thrown, inner), ...own]);
    return withAdditions(withUsersMessage(own, call?.flags['message'], inner));
  }
  const isMessageEnough =
    evidence.explain ?? restate ?? (call && (NO_DIFF.has(call.name) || call.flags['negate']));
  if (isMessageEnough) return withAdditions([messageBlock(thrown, inner)]);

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

/** Puts the user's custom message before the headline, as Chai does, or above it if they do not fit on one line. */
function withUsersMessage(blocks: Block[], message: unknown, { printer }: Context): Block[] {
  const [head, ...rest] = blocks;
  if (head?.kind !== 'text' || typeof message !== 'string' || message === '') return blocks;
  const custom = messageLines(message, printer.budget, (text) => [span('strong', text)]);
  const [first = [], ...others] = head.lines;
  const fits =
    custom.length === 1 && message.length + plainText(first).length < printer.budget.limits.width + 5;
  const lines = fits ? [line(custom.flat(), ': ', first), ...others] : [...custom, ...head.lines];
  return [{ kind: 'text', lines }, ...rest];
}

/** The longest expression to put into a headline. The code frame shows a longer one. */
const MAX_EXPRESSION = 100;

/** The headline of a check for truth, with the asserted expression in place of its `true` or `false`. */
function truthHeadline(
  call: Call,
  { calls }: Evidence,
  message: string,
  expression: string,
): Block | undefined {
  const { name, subject, args, flags } = call;
  const headline = (isNegated: unknown, predicate: string): Block =>
    expectation(span('value', expression), isNegated, predicate);
  if (expression.length > MAX_EXPRESSION) return undefined;
  if (name === 'assert') {
    // `assert.equal` makes no chain, so its own call has the values.
    const outer = calls.at(-1);
    const [, verb] = /^assert\.(equal|notEqual)$/.exec(outer?.name ?? '') ?? [];
    if (verb && outer?.args.length === 2 && outer.args.every((each) => typeof each === 'boolean'))
      return headline(verb === 'notEqual', `equal ${String(outer.args[1])}`);
    return /^(?:Unspecified AssertionError)?$/.test(message) ? headline(false, 'be truthy') : undefined;
  }
  if (typeof subject !== 'boolean') return undefined;
  if (name === 'ok') return headline(false, subject ? 'be falsy' : 'be truthy');
  if (name === 'true' || name === 'false') return headline(false, `be ${String(!subject)}`);
  const isEquality = name.startsWith('eq') && typeof args[0] === 'boolean';
  return isEquality ? headline(flags['negate'], `equal ${String(args[0])}`) : undefined;
}

/** Shortens the message of a library that goes on to print what we show in a better form. */
function shortMessage(message: string, comparesCalls: boolean): Block | undefined {
  // sinon lists each call, in a diff that cannot be read without colours.
  const [, start, exact] =
    (comparesCalls && /^(.*?expected .*? with )(exact )?arguments/.exec(message)) || [];
  if (start) return textBlock(`${start}${exact ? 'exactly ' : ''}the given arguments`);
  // chai-http prints the internal fields of the response.
  const response = /(?<=expected )\w* ?\{.*\}(?= to (?:not )?have status)/;
  return response.test(message)
    ? textBlock(messageSpans(message.replace(response, 'the response')))
    : undefined;
}
