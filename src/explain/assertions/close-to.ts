import type { Call } from '../evidence.js';
import type { Block } from '../../report/explanation.js';
import { line, textBlock } from '../../report/spans.js';
import type { Context } from '../explainer.js';
import { expectation, mention } from '../sentence.js';

/** Rounds away floating-point noise, unless the rounded gap equals `delta` and would hide why the assertion failed. */
function tidy(number: number, delta: number): number {
  const rounded = Number(number.toPrecision(12));
  return rounded === delta ? number : rounded;
}

export function explainCloseTo(
  { subject, args: [target, delta], flags }: Call,
  context: Context,
): Block[] | undefined {
  if (typeof subject !== 'number' || typeof target !== 'number' || typeof delta !== 'number')
    return undefined;
  const show = (number: number): ReturnType<typeof mention> => mention(number, context);
  const headline = expectation(
    show(subject),
    flags['negate'],
    'be within ',
    show(delta),
    ' of ',
    show(target),
  );
  const gap = Math.abs(subject - target);
  if (!Number.isFinite(gap)) return [headline];
  const excess =
    gap > delta ? line(', which is ', show(Number((gap - delta).toPrecision(6))), ' too far') : [];
  return [
    headline,
    textBlock(line('it is ', show(tidy(gap, delta)), subject < target ? ' below' : ' above', excess)),
  ];
}
