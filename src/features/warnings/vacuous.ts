import { observed } from '../../observe/attempt.js';
import { asText } from '../../observe/kept-error.js';
import { types } from '../../platform/builtins.js';
import { textOf } from '../../platform/safe-reads.js';
import { captureSite, type Site } from '../../platform/site.js';
import { withoutStubs } from '../../platform/stubs.js';
import { syntax } from '../../syntax/on-demand.js';
import { levelOf, type Detector } from './detector.js';
import { RULES, type Doubt } from './vacuous-rules.js';

/** The most doubts of one test to look up in the source. A test with more repeats them in a loop. */
const MAX_DOUBTS = 20;

/** Finds assertions that cannot fail. Their values raise a doubt, and the source must confirm it. */
export const vacuous: Detector = (run) => {
  if (levelOf(run, 'vacuous') === 'off') return () => [];
  let doubts: (Doubt & { site: Site })[] = [];
  let thrown: string | undefined;
  let returnsPromise = false;
  run.moments.attemptStarts.on(() => (doubts = []));
  run.checks.subjectEnds.on(({ kind, value }) => {
    thrown = kind === 'threw' ? textOf(value, 'message') : undefined;
    returnsPromise = types.isPromise(value);
  });
  run.checks.checkIsBlind.on(function onBlind(detail) {
    if (observed.attempt && doubts.length < MAX_DOUBTS)
      doubts[doubts.length] = { detail, isConfirmed: () => true, site: asText(captureSite(onBlind)) };
  });
  run.checks.stepPasses.on(function onPass(name, subject, args, flags) {
    const rule = RULES[flags?.['negate'] ? `not.${name}` : name];
    if (!rule || doubts.length >= MAX_DOUBTS || flags?.['eventually']) return;
    const doubt = rule({ subject, args: args ?? [], flags: flags ?? {}, returnsPromise, thrown });
    if (doubt) doubts[doubts.length] = { ...doubt, site: withoutStubs(() => asText(captureSite(onPass))) };
  });

  return () =>
    doubts.flatMap(({ site, detail, needs, isConfirmed }) => {
      const written = syntax().stepAt(site, needs);
      return written && isConfirmed(written) ? { kind: 'vacuous', site, detail } : [];
    });
};
