import { spyOf } from '../../adapters/libraries/spy-records.js';
import { projectErrorIn } from '../../explain/error-behind.js';
import type { Values } from '../../explain/evidence.js';
import { hint } from '../../explain/explainer.js';
import { types } from '../../platform/builtins.js';
import type { Block } from '../../report/explanation.js';
import type { DiscreetPrinter } from '../../values/show/discreet-printer.js';
import type { Asserted, Row, SpyQuestion } from './rows.js';
import { outputOf, STATUS } from './responses.js';
import { sectionBlocks } from './row-layout.js';
import { allCalls, nearestCall } from './spy-calls.js';
import type { FrameValues } from './frame-values.js';

/** The assertions that may rightly be made of a promise itself. */
const ABOUT_PROMISES =
  /^(?:assert\.)?(?:an?|(?:not)?instanceof|(?:not)?typeOf|respondTo|(?:is)?(?:rejected|fulfilled)\w*|become|throws?)$/i;

/** Prints the values behind a failure: those that the assertion was given, and those read from its frames. */
export function printValues(
  asserted: Asserted,
  read: FrameValues | undefined,
  printer: DiscreetPrinter,
  showsDiffs: boolean,
): Values {
  const { operands = [], turns = [], expression, error } = read ?? {};
  const all = [...responseRows(asserted, operands), ...operands];
  const body = all.find(({ isBody }) => isBody)?.value;
  const rows = all.flatMap((row) => (row.isBody ? withoutErrorPage(row) : row));
  const direct = questionIn(asserted);
  const question = direct ?? read?.spy;
  const nearest =
    question && showsDiffs && !asserted.flags?.['negate'] ? nearestCall(question, printer) : undefined;
  // sinon's own messages list the calls.
  const isListed = direct?.spy.library === 'sinon' || direct?.spy.calls.length === 0;
  const calls = nearest ?? (question && !isListed ? [allCalls(question.spy, printer)] : []);
  return {
    blocks: [
      ...calls,
      ...sectionBlocks([{ title: '', rows }, ...turns], printer),
      ...promiseHint(asserted, operands),
    ],
    expression,
    error,
    body,
    comparesCalls: direct !== undefined && nearest !== undefined,
  };
}

/** Drops a body that is only a stack of the project, since the explanation shows that Error and its place. */
const withoutErrorPage = (row: Row): Row[] => (row.isText && projectErrorIn(row.value) ? [] : [row]);

function questionIn({ subject, name, args, flags = {} }: Asserted): SpyQuestion | undefined {
  const spy = spyOf(subject);
  if (!spy || !/call|^(?:with|exactly|once|twice|min|max|above|below|gt|lt)$/i.test(name)) return undefined;
  // Under `always` and `nth`, another call than the nearest may be at fault. A bare `exactly` takes a count.
  const isOfAnyCall = !flags['always'] && !flags['spy always'] && !flags['spy nth call with'];
  return { spy, name, args: isOfAnyCall && (name !== 'exactly' || flags['spy with']) ? args : undefined };
}

/** The body of a response that is checked as a whole, by supertest, chai-http or `property('status')`. */
function responseRows({ library, name, subject, args }: Asserted, operands: Row[]): Row[] {
  const isOfStatus =
    name === 'status' || (/property/i.test(name) && typeof args[0] === 'string' && STATUS.test(args[0]));
  const row = outputOf((library === 'supertest' || isOfStatus) && subject, '');
  return row && !operands.some(({ value }) => value === row.value) ? [row] : [];
}

function promiseHint({ name, subject, args, flags }: Asserted, operands: Row[]): Block[] {
  if (ABOUT_PROMISES.test(name) || flags?.['eventually'] || flags?.['negate'] || args.some(types.isPromise))
    return [];
  const promises = operands.filter(({ value }) => types.isPromise(value));
  // Two promises are most likely compared on purpose.
  const label = types.isPromise(subject) ? 'This' : promises.length === 1 ? promises[0]?.label : undefined;
  return label ? [hint(`${label} is a promise, not its result. Is an await missing?`)] : [];
}
