import { watchLibraries } from '../../adapters/libraries/index.js';
import { libraryMoments } from '../../adapters/libraries/library.js';
import type { Run } from '../../adapters/mocha/run.js';
import { onDemand } from '../../platform/modules.js';
import { textOf } from '../../platform/safe-reads.js';
import { captureSite, type Site } from '../../platform/site.js';
import type { Feature } from '../feature.js';
import type { Asserted } from './findings.js';
import type { Inquiry } from './inquiry.js';

const inquiries = onDemand<typeof import('./inquiry.js')>('#operands');

/** Once stacks have repeated this often, we stop even reading them, until an assertion passes and ends the polling. */
const MAX_REPEATS = 500;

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

  let repeats = 0;

  /** `site` has the stack of the assertion. Without one, the stack is captured here. */
  function hear(error: object, asserted: Asserted, site?: Site): void {
    if (failed.has(error)) return;
    failed.set(error, asserted);
    if (repeats >= MAX_REPEATS) return;
    const stack = textOf(site ?? captureSite(hear), 'stack') ?? '';
    const frames = stack.slice(stack.indexOf('\n    at '));
    if (seen.has(frames)) return void repeats++;
    seen.add(frames);
    quietly(() => inquiry().look(error, asserted, frames, hear));
  }

  checks.assertionFails.on((error, { name, subject, args, flags }) => {
    // A bare `assert(x)` reaches us as Chai's own `assert` method, whose first argument is the subject.
    const asserted =
      name === 'assert' ? { name, subject: args[0], args: [], flags } : { name, subject, args, flags };
    hear(error, asserted, error);
  });
  libraryMoments(checks).assertionFails.on((error, assertion) => {
    if (assertion.library === 'sinon') hear(error, assertion, error);
    else if (assertion.library === 'node:assert') hear(error, assertion);
    // supertest checks when the test's line has left the stack. Where it compares the body, its error shows the body.
    else if (!('actual' in error) && !failed.has(error)) failed.set(error, assertion);
  });
  quietly(() => {
    const ready = watchLibraries(run.specs);
    if (ready) run.delay = Promise.all([run.delay, ready]).then(() => undefined);
  });

  checks.stepPasses.on(() => (repeats = 0));
  moments.attemptIsPrepared.on(() => {
    seen.clear();
    repeats = 0;
  });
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
