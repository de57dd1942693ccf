import { isSinonMatcher, type Spy, type SpyCall } from '../../adapters/libraries/spy-records.js';
import type { Block, Line } from '../../report/explanation.js';
import { counted, dim, line, locationText, span, textBlock } from '../../report/spans.js';
import { locate } from '../../stacks/locate.js';
import { CHAI_RULE, field, item, type Difference, type Rule } from '../../values/difference.js';
import { inertCopy } from '../../values/inert.js';
import type { DiscreetPrinter } from '../../values/show/discreet-printer.js';
import { collect, countText, type Found } from '../../values/show/show.js';
import { differencesOf } from '../../values/walk.js';
import { discreetDiff } from '../../values/show/discreet-diff.js';
import type { SpyQuestion } from './rows.js';

/** The most calls to compare with the wanted arguments, and the most to list. */
const MAX_COMPARED = 200;
const MAX_LISTED = 4;

/** Takes any value as a match for a sinon matcher, since running the matcher again could run the user's code. */
const RULE: Rule = {
  ...CHAI_RULE,
  compare: (_actual, expected) => (isSinonMatcher(expected) ? nothing() : undefined),
};
function* nothing(): Generator<never> {}

/** The questions that compare arguments by position: sinon's, and `with` and `with.exactly` of chai-spies. */
const COMPARES = /^(?:called(?:Once)?With(?:Exactly)?|with|exactly)$/;

/** Explains a failed question to a spy by its nearest call. Returns undefined if a call may have matched. */
export function nearestCall({ spy, name, args }: SpyQuestion, printer: DiscreetPrinter): Block[] | undefined {
  if (!args || !COMPARES.test(name) || spy.calls.length === 0 || spy.calls.length > MAX_COMPARED)
    return undefined;
  // `with` of chai-spies finds its arguments at any position.
  if (name === 'with' && spy.calls.some((call) => call.args.length > args.length)) return undefined;
  const compared = compareCalls(spy, args, /exactly/i.test(name), printer);
  if (!compared) return undefined;
  // A difference deep inside an argument is a nearer miss than a whole argument that differs.
  const distances = compared.map(({ differences }) =>
    differences.reduce(
      (sum, { path }) => sum + (path?.parent?.parent ? 1 : printer.budget.limits.entries),
      0,
    ),
  );
  const index = distances.indexOf(Math.min(...distances));
  const found = compared[index] as Found;
  if (found.differences.length === 0) return undefined;
  const which =
    spy.calls.length === 1 ? 'the only call' : `the nearest of ${counted(spy.calls.length, 'call')}`;
  const place = placeOf(spy.calls[index]);
  const others = [...spy.calls.keys()].filter((each) => each !== index);
  return [
    textBlock(line(which, place ? dim(` (${place})`) : '', ` has ${countText(found)}`)),
    { kind: 'diff', rows: discreetDiff(found, printer) },
    ...(others.length > 0
      ? [
          textBlock(
            dim(others.length > 1 ? 'the other calls' : 'the other call'),
            ...callLines(spy, others, printer),
          ),
        ]
      : []),
  ];
}

function compareCalls(
  { calls }: Spy,
  wanted: unknown[],
  isExact: boolean,
  { budget }: DiscreetPrinter,
): Found[] | undefined {
  try {
    return calls.map(({ args }) =>
      collect(argumentDifferences(isExact ? args : args.slice(0, wanted.length), wanted), budget),
    );
  } catch {
    // An argument has a getter or a Proxy, or is too large, so it cannot be copied for a safe comparison.
    return undefined;
  }
}

function* argumentDifferences(actual: unknown[], wanted: unknown[]): Iterable<Difference> {
  for (let index = 0; index < Math.max(actual.length, wanted.length); index++) {
    const path = { parent: { parent: undefined, step: field('args') }, step: item(index) };
    if (index >= actual.length) yield { kind: 'missing', path, expected: wanted[index] };
    else if (index >= wanted.length) yield { kind: 'extra', path, actual: actual[index] };
    else if (!Object.is(actual[index], wanted[index]) && !isSinonMatcher(wanted[index])) {
      const [own, other] = inertCopy([actual[index], wanted[index]], isSinonMatcher) as unknown[];
      yield* differencesOf(own, other, RULE, path);
    }
  }
}

/** Lists the calls of a spy, with their callers. */
export function allCalls(spy: Spy, printer: DiscreetPrinter): Block {
  const { name, calls } = spy;
  if (calls.length === 0) return textBlock(`${name} was never called`);
  const title = `${name} was called ${calls.length === 1 ? 'once' : counted(calls.length, 'time')}`;
  return textBlock(title, ...callLines(spy, [...calls.keys()], printer));
}

function callLines({ calls }: Spy, indexes: number[], printer: DiscreetPrinter): Line[] {
  const { width, rows } = printer.budget.limits;
  const shown = indexes.slice(0, rows === Infinity ? rows : MAX_LISTED);
  const texts = shown.map(
    (index) => `(${printer.inline([...(calls[index]?.args ?? [])], width - 24).slice(1, -1)})`,
  );
  const widest = Math.max(...texts.map(({ length }) => length));
  const lines = shown.map((index, row) => {
    const [text = '', place] = [texts[row], placeOf(calls[index])];
    return line(
      dim(`  ${index + 1}  `),
      span('value', text),
      place && dim(' '.repeat(widest - text.length + 3) + place),
    );
  });
  const rest = indexes.length - shown.length;
  return rest > 0 ? [...lines, [dim(`  … and ${counted(rest, 'more call')}`)]] : lines;
}

function placeOf(call: SpyCall | undefined): string {
  const location = locate(call?.site);
  return location ? `from ${locationText(location)}` : '';
}
