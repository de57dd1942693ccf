import type { Block } from '../report/explanation.js';
import { span, textBlock } from '../report/spans.js';
import type { Call, Evidence } from './evidence.js';
import { messageSpans } from './message-spans.js';
import { expectation } from './sentence.js';

/** The longest expression to put into a headline. The code frame shows a longer one. */
const MAX_EXPRESSION = 100;

/** The headline of a check for truth, with the asserted expression in place of its `true` or `false`. */
export function truthHeadline(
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
export function shortMessage(message: string, comparesCalls: boolean): Block | undefined {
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
