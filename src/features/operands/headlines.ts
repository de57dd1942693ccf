import type { Block, Failure, Line } from '../../report/explanation.js';
import { line, plainText, span } from '../../report/spans.js';
import type { Asserted, PrintedValues } from './rows.js';

/** The longest expression to put into a headline. The code frame shows a longer one. */
const MAX_SOURCE = 100;

/** Drops the remark that something was cut, once the part that was cut has been replaced. */
export function dropCutRemark(explanation: Block[]): void {
  const at = explanation.findIndex(
    (block) => block.kind === 'text' && plainText(block.lines[0] ?? []).startsWith('Some is left out'),
  );
  if (at > 0) explanation.splice(at, 1);
}

/** Rewrites the start of an explanation, where the printed values say the same in a better form. */
export function improveHeadline(
  { explanation, message }: Failure,
  asserted: Asserted,
  printed: PrintedValues,
): void {
  const [head] = explanation;
  if (head?.kind !== 'text') return;
  const text = plainText(head.lines[0] ?? []);
  const { source, replacesCalls } = printed;

  // sinon's message goes on to list each call, in a diff that cannot be read without colours.
  const [, start, exact] = (replacesCalls && /^(.*?expected .*? with )(exact )?arguments/.exec(text)) || [];
  if (start) head.lines = [line(start, exact ? 'exactly ' : '', 'the given arguments')];
  if (replacesCalls) {
    if (explanation[1]?.kind === 'diff') explanation.splice(1, 1);
    return dropCutRemark(explanation);
  }
  // chai-http's message prints the internal fields of the response.
  const response = /(?<=expected )\w* ?\{.*\}(?= to (?:not )?have status)/;
  if (response.test(text)) head.lines[0] = line(text.replace(response, 'the response'));

  if (!source || source.length > MAX_SOURCE) return;
  const named = (before: string, after: string): Line =>
    line(`${before}expected `, span('value', source), after);
  const hasNoMessage = asserted.name === 'assert' && /^(?:Unspecified AssertionError)?$/.test(message);
  if (hasNoMessage) head.lines[0] = named('', ' to be truthy');
  // The expression replaces a boolean only where the rest of the sentence implies it, as "to be true" does.
  const [, before = '', after] =
    /^(.*: )?expected (?:true|false)( to .* (?:true|false|truthy|falsy))$/.exec(text) ?? [];
  if (after === undefined || typeof asserted.subject !== 'boolean') return;
  head.lines[0] = named(before, after);
  if (explanation[1]?.kind === 'diff') explanation.splice(1, 1);
}
