import { line, textBlock } from '../../report/spans.js';
import { headlineOf, mention, type CallExplainer } from '../explainer.js';

/** Rounds away floating-point noise, unless the rounded gap equals `delta` and would hide why the assertion failed. */
function tidy(number: number, delta: number): number {
  const rounded = Number(number.toPrecision(12));
  return rounded === delta ? number : rounded;
}

export const explainCloseTo: CallExplainer = (call, context) => {
  const [actual, target, delta] = [call.subject, ...call.args];
  if (typeof actual !== 'number' || typeof target !== 'number' || typeof delta !== 'number') return undefined;
  const show = (number: number) => mention(number, context);
  const headline = headlineOf(call, context, 'be within ', show(delta), ' of ', show(target));
  const gap = Math.abs(actual - target);
  if (!Number.isFinite(gap)) return [headline];
  const excess =
    gap > delta ? line(', which is ', show(Number((gap - delta).toPrecision(6))), ' too far') : [];
  const side = actual < target ? ' below' : ' above';
  return [headline, textBlock(line('it is ', show(tidy(gap, delta)), side, excess))];
};
