import { processState } from '../../platform/process-state.js';
import { captureSite, type Site } from '../../platform/site.js';
import type { Feature } from '../feature.js';

interface Probed {
  assert: () => void;
  a(type: string): unknown;
  finite: unknown;
}

/** Notes where Chai's own assertions lie in their script. `a` is the first that Chai defines, and `finite` nearly the last. */
export const chaiSpan: Feature = {
  withChai({ Assertion }) {
    function siteOf(use: (assertion: Probed) => unknown): Site {
      let site: Site = {};
      const assertion = Reflect.construct(Assertion, [1]) as Probed;
      assertion.assert = function assert() {
        site = captureSite(assert, 1);
      };
      use(assertion);
      return site;
    }
    try {
      (processState.chaiSpans ??= []).push([siteOf((one) => one.a('number')), siteOf((one) => one.finite)]);
    } catch {
      // A plugin has changed these assertions. Chai is then known by its path alone.
    }
  },
};
