import { addAssertForms, plugin, useMessage, type Plugin } from '../../adapters/chai/plugin.js';
import { explanations, newPrinter, printed, verdict, type Mismatch } from '../../adapters/chai/verdict.js';
import {
  checkError,
  createCriteria,
  describeCriteria,
  type Criteria,
  type ErrorLike,
  type MessageMatcher,
} from '../../criteria/criteria.js';
import { ERROR_RULE } from '../../values/difference.js';
import { isError } from '../../values/reading.js';
import { annotate } from '../../values/show/annotated.js';
import { collect } from '../../values/show/show.js';
import { differencesOf } from '../../values/walk.js';

/** Adds `expect(error).to.be.same.error(…)`, which accepts the same criteria as `checkError`. */
export const sameError: Plugin = plugin((chai, utils) => {
  chai.Assertion.addMethod('error', function (errorLike, matcher, message) {
    useMessage(this, utils, message);
    const subject = utils.flag(this, 'object');
    const criteria = createCriteria(errorLike as ErrorLike, matcher as MessageMatcher);
    verdict(this, utils, checkError(subject, criteria), (not) => mismatchOf(subject, criteria, not));
  });
  addAssertForms(chai, 'sameError', 'error', 2);
});

function mismatchOf(subject: unknown, criteria: Criteria, not: string): Mismatch {
  const { instance } = criteria;
  const printer = newPrinter();
  const found =
    instance && isError(subject) && collect(differencesOf(subject, instance, ERROR_RULE), printer.budget);
  const diff = found && !not ? ['', ...annotate(subject, found.differences, printer)] : [];
  return {
    message: [`expected ${printed(subject)} to ${not}be ${describeCriteria(criteria)}`, ...diff].join('\n'),
    explain(context) {
      const { criteriaBlocks, criteriaText, expectation, subjectOf } = explanations();
      const judgement = { label: 'actual', needsIdentity: false, isNegated: not !== '' };
      const headline = expectation(subjectOf(subject, context), not, 'be ', criteriaText(criteria, context));
      const blocks = criteriaBlocks(subject, criteria, judgement, context);
      return blocks && [headline, ...blocks];
    },
  };
}
