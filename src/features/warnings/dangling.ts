import { isMethod } from '../../adapters/chai/attach.js';
import { CONNECTIVES } from '../../adapters/chai/connectives.js';
import { observed } from '../../observe/attempt.js';
import { captureSite } from '../../platform/site.js';
import { syntax } from '../../syntax/on-demand.js';
import type { Detector } from './detector.js';

/** The frames to record for a new chain: `expect` or `should`, one wrapper of the user's, and the user's line. */
const SITE_DEPTH = 3;

/**
 * Recording a stack costs half as much as the assertion itself. So after this many chains in a row have checked
 * something, we stop recording, and look the next dangling chain up in the source.
 */
const SITES_IN_A_ROW = 500;

let soundInARow = 0;

const checksNothing = (lastWord: string, hasCall: boolean): boolean =>
  !hasCall && (CONNECTIVES[lastWord] || isMethod(lastWord));

/** Finds chains that checked nothing, such as `expect(a === b);`. */
export const dangling: Detector = ({ moments, checks }, warn) => {
  /** The names that ended a chain of this test without having checked. */
  let unused: string[] = [];
  let checksSoFar: number | undefined;
  function noteUnused(): void {
    if (observed.unusedName !== undefined) unused[unused.length] = observed.unusedName;
    observed.unusedName = undefined;
  }
  moments.attemptStarts.on(() => ([unused, observed.unusedName, checksSoFar] = [[], undefined, 0]));
  checks.chainOpens.on((chain, constructor) => {
    noteUnused();
    if (soundInARow++ < SITES_IN_A_ROW) chain.site = captureSite(constructor, SITE_DEPTH);
  });
  // A chainable method such as `include` runs as a property too, and then checks nothing.
  checks.stepPasses.on((name, _subject, args) => {
    if (!args && checksSoFar === observed.attempt?.checks) observed.unusedName = name;
    checksSoFar = observed.attempt?.checks;
  });

  return ({ test, attempt }) => {
    noteUnused();
    const idle = attempt.open.filter((chain) => !attempt.pending?.has(chain));
    if (idle.length > 0) {
      soundInARow = 0;
      // An error in a matcher's argument also leaves a chain open, so the source must confirm each one.
      const { endsWithoutCall, findUncalled } = syntax();
      const sites = idle.flatMap(({ site }) => site ?? []);
      const unplaced = idle.length - sites.length;
      const found = unplaced > 0 ? findUncalled(test, checksNothing).slice(0, unplaced) : [];
      for (const site of [...sites.filter(endsWithoutCall), ...found]) warn(attempt, { site });
    } else if (unused.some(isMethod)) {
      // A chain may check, and then end on a method: `.called.and.calledWith;`. A test with a real check is not failed.
      const isAdvice = attempt.checks > 0 || Boolean(attempt.otherAssertions);
      for (const site of syntax().findUncalled(test, (word) => unused.includes(word) && isMethod(word)))
        warn(attempt, { site, isAdvice });
    }
  };
};
