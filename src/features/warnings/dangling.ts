import { isMethod } from '../../adapters/chai/attach.js';
import { CONNECTIVES } from '../../adapters/chai/connectives.js';
import { captureSite } from '../../platform/site.js';
import { syntax } from '../../syntax/on-demand.js';
import type { Detector } from './detector.js';
import { levelOf } from './levels.js';

/** The frames to record for a new chain: `expect` or `should`, one wrapper of the user's, and the user's line. */
const SITE_DEPTH = 3;

/**
 * Recording a stack costs half as much as the assertion itself. So after this many chains in a row have checked
 * something, we stop recording, and look the next dangling chain up in the source.
 */
const SITES_IN_A_ROW = 500;

let soundInARow = 0;

/** Finds chains that checked nothing, such as `expect(a === b);`. */
export const dangling: Detector = (run) => {
  if (levelOf(run, 'dangling') === 'off') return () => [];
  run.checks.chainOpens.on((chain, constructor) => {
    if (soundInARow++ < SITES_IN_A_ROW) chain.site = captureSite(constructor, SITE_DEPTH);
  });
  return ({ attempt: { open, pending, test } }) => {
    const idle = open.filter((chain) => !pending?.has(chain));
    if (idle.length === 0) return [];
    soundInARow = 0;
    // An error in a matcher's argument also leaves a chain open, so the source must confirm each one.
    const { endsWithoutCall, findUncalled } = syntax();
    const sites = idle.flatMap(({ site }) => site ?? []);
    const unplaced = idle.length - sites.length;
    const found = unplaced > 0 ? findUncalled(test, (word) => CONNECTIVES[word] || isMethod(word)) : [];
    const confirmed = [...sites.filter(endsWithoutCall), ...found.slice(0, unplaced)];
    return confirmed.map((site) => ({ kind: 'dangling', site }));
  };
};
