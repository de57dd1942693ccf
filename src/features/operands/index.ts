import { watchLibraries } from '../../adapters/libraries/index.js';
import { libraryMoments } from '../../adapters/libraries/library.js';
import type { Run } from '../../adapters/mocha/run.js';
import { onDemand } from '../../platform/modules.js';
import { textOf } from '../../platform/safe-reads.js';
import { captureSite } from '../../platform/site.js';
import type { Feature } from '../feature.js';
import type { Asserted } from './findings.js';
import type { Inquiry } from './inquiry.js';

const inquiries = onDemand<typeof import('./inquiry.js')>('#operands');

/** Shows the values behind a failed assertion. */
export const operands: Feature = {
  inTests(run) {
    if (run.isReported && run.options.values) watch(run);
  },
};

function watch(run: Run): void {
  const { moments, checks } = run;
  let started: Inquiry | undefined;
  const inquiry = (): Inquiry => (started ??= new (inquiries().Inquiry)(run));
  const failed = new WeakMap<object, Asserted>();
  /** The stacks that have failed in this attempt. A stack that fails again is being polled. */
  const seen = new Set<string>();

  function hear(error: object, asserted: Asserted, stack: string | undefined): void {
    if (failed.has(error)) return;
    failed.set(error, asserted);
    const frames = stack?.slice(stack.indexOf('\n    at '));
    if (frames === undefined || seen.has(frames)) return;
    seen.add(frames);
    quietly(() => inquiry().look(error, asserted, frames, hear));
  }

  checks.assertionFails.on((error, { name, subject, args, flags }) => {
    // A bare `assert(x)` reaches us as Chai's own `assert` method, whose first argument is the subject.
    const asserted =
      name === 'assert' ? { name, subject: args[0], args: [], flags } : { name, subject, args, flags };
    hear(error, asserted, textOf(error, 'stack'));
  });
  libraryMoments(checks).assertionFails.on((error, assertion) => {
    if (assertion.library === 'sinon') hear(error, assertion, textOf(error, 'stack'));
    else if (assertion.library === 'node:assert') hear(error, assertion, captureSite(hear).stack);
    // supertest checks when the test's line has left the stack. Where it compares the body, its error shows the body.
    else if (!('actual' in error)) hear(error, assertion, undefined);
  });
  quietly(() => {
    const ready = watchLibraries(run.specs);
    if (ready) run.delay = Promise.all([run.delay, ready]).then(() => undefined);
  });

  moments.attemptIsPrepared.on(() => seen.clear());
  const trace = (): void => quietly(() => inquiry().traceThrows());
  if (run.options.trace)
    for (const moment of [moments.suiteStarts, moments.attemptIsPrepared]) moment.on(trace);
  else moments.testEnds.on(({ state }) => state === 'passed' && started?.rest());
  moments.failureIsExplained.on((failure, thrown) => {
    quietly(() => inquiry().explain(failure, thrown, failed.get(thrown as object)));
  });
  run.atFinish('gather', () => started?.rest());
}

/** The failure is whole without its values, and no fault of ours may reach the test. */
function quietly(action: () => void): void {
  try {
    action();
  } catch {
    // The report goes without them.
  }
}
