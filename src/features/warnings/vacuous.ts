import { observed } from '../../observe/attempt.js';
import { captureSite, type Site } from '../../platform/site.js';
import { stacks } from '../../stacks/on-demand.js';
import type { Detector } from './detector.js';
import { levelOf } from './levels.js';
import { RULES, type Doubt } from './vacuous-rules.js';

/** The most doubts of one test to look up in the source. A test with more repeats them in a loop. */
const MAX_DOUBTS = 20;

/** Finds assertions that cannot fail. Their values raise a doubt, and the source must confirm it. */
export const vacuous: Detector = (run) => {
  if (levelOf(run, 'vacuous') === 'off') return () => [];
  let doubts: (Doubt & { site: Site })[] = [];
  let thrown: unknown;
  run.moments.attemptStarts.on(() => (doubts = []));
  run.checks.errorIsExpected.on((error) => (thrown = error));
  run.checks.checkIsBlind.on(function onBlind(detail) {
    if (observed.attempt && doubts.length < MAX_DOUBTS)
      doubts[doubts.length] = { detail, isConfirmed: () => true, site: captureSite(onBlind) };
  });
  run.checks.stepPasses.on(function onPass(name, subject, args, flags, outcome) {
    const rule = RULES.get(flags?.['negate'] ? `not.${name}` : name);
    const test = observed.attempt?.test;
    if (!rule || !test || doubts.length >= MAX_DOUBTS || flags?.['eventually']) return;
    const doubt = rule({ subject, args: args ?? [], flags: flags ?? {}, outcome, thrown, test });
    if (doubt) doubts[doubts.length] = { ...doubt, site: captureSite(onPass) };
  });

  return () =>
    doubts.length === 0
      ? []
      : doubts.flatMap(({ site, detail, isConfirmed }) => {
          const written = stacks().assertionAt(site);
          return written && isConfirmed(written) ? { kind: 'vacuous', site, detail } : [];
        });
};
