import {
  addAssertForms,
  plugin,
  useMessage,
  type Assertion,
  type Plugin,
} from '../../adapters/chai/plugin.js';
import { explanations, printed, verdict, type Mismatch } from '../../adapters/chai/verdict.js';
import { fieldOf } from '../../platform/safe-reads.js';

type Outcome = 'Success' | 'Failure';

interface Result {
  isSuccess(): boolean;
  value: unknown;
}

type Equal = (actual: unknown, expected: unknown) => boolean;

const FLAG = 'result.checked';

/** Recognises a Result by the methods that every version of kekka has. */
const isResult = (value: unknown): value is Result =>
  ['isSuccess', 'isFailure', 'unwrap'].every((name) => typeof fieldOf(value, name) === 'function');

const outcomeOf = (result: Result): Outcome => (result.isSuccess() ? 'Success' : 'Failure');

const textOf = (value: unknown): string =>
  isResult(value) ? `${outcomeOf(value)}(${printed(value.value)})` : printed(value);

/** Matchers for kekka's Results. */
export const results: Plugin = plugin((chai, utils) => {
  const { Assertion } = chai;

  /** Returns the subject as a Result. Any other subject fails the assertion, even under `not`. */
  function resultIn(assertion: Assertion): Result {
    const subject = utils.flag(assertion, 'object');
    if (isResult(subject)) return subject;
    utils.flag(assertion, 'negate', false);
    verdict(assertion, utils, false, () => resultMismatch(subject, ''));
    throw new TypeError(resultMismatch(subject, '').message);
  }

  Assertion.addProperty('result', function () {
    const subject = utils.flag(this, 'object');
    verdict(this, utils, isResult(subject), (not) => resultMismatch(subject, not));
    if (isResult(subject)) utils.flag(this, FLAG, subject);
  });
  addAssertForms(chai, 'result', 'result', 0);

  for (const outcome of ['Success', 'Failure'] as const) {
    const name = outcome.toLowerCase();
    Assertion.addProperty(name, function () {
      const result = resultIn(this);
      verdict(this, utils, outcomeOf(result) === outcome, (not) => mismatchOf(result, outcome, not));
      utils.flag(this, FLAG, result);
    });
    Assertion.addMethod(`${name}Wrapping`, function (value, message) {
      useMessage(this, utils, message);
      const result = resultIn(this);
      const isDeep = utils.flag(this, 'deep') === true;
      const deepEqual = (utils.flag(this, 'eql') ?? fieldOf(utils, 'eql')) as Equal;
      const holds =
        outcomeOf(result) === outcome && (isDeep ? deepEqual(result.value, value) : result.value === value);
      verdict(this, utils, holds, (not) => mismatchOf(result, outcome, not, { value, isDeep }));
    });
    addAssertForms(chai, name, name, 0);
    addAssertForms(chai, `${name}Wrapping`, `${name}Wrapping`, 1);
    addAssertForms(chai, `deep${outcome}Wrapping`, `deep.${name}Wrapping`, 1);
  }

  Assertion.addProperty('associatedValue', function () {
    const result = utils.flag(this, FLAG);
    if (!isResult(result)) {
      const message = 'associatedValue needs result, success or failure before it';
      throw new chai.AssertionError(message, undefined, utils.flag(this, 'ssfi'));
    }
    utils.flag(this, 'object', result.value);
  });
});

const resultMismatch = (subject: unknown, not: string): Mismatch => ({
  message: `expected ${textOf(subject)} to ${not}be an instance of Result`,
});

function mismatchOf(
  result: Result,
  wanted: Outcome,
  not: string,
  wrapped?: { value: unknown; isDeep: boolean },
): Mismatch {
  const outcome = outcomeOf(result);
  const isOtherValue = wrapped && outcome === wanted && !not;
  const predicate = `be a ${wanted.toLowerCase()}`;
  return {
    message: `expected ${textOf(result)} to ${not}${predicate}${wrapped ? ` wrapping ${printed(wrapped.value)}` : ''}`,
    values: isOtherValue ? { actual: result.value, expected: wrapped.value } : undefined,
    explain(context) {
      const { expectation, mention, thrownBlock, unequalBlocks } = explanations();
      if (isOtherValue) {
        const { count, blocks } = unequalBlocks(result.value, wrapped.value, wrapped.isDeep, context);
        return [expectation(`the ${outcome}`, false, 'wrap the given value', count), ...blocks];
      }
      const wrapping = wrapped ? [' wrapping ', mention(wrapped.value, context)] : [];
      return [
        expectation('the result', not, predicate, ...wrapping),
        thrownBlock(`it is a ${outcome} of`, result.value, context),
      ];
    },
  };
}
