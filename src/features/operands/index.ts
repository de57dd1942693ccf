import { excuseTime } from '../../adapters/mocha/excused-time.js';
import type { Runnable } from '../../adapters/mocha/mocha-internals.js';
import type { Run } from '../../adapters/mocha/run.js';
import { evidenceFor, type Values } from '../../explain/evidence.js';
import { now } from '../../platform/host.js';
import { onDemand } from '../../platform/modules.js';
import { fieldOf, firstLine, reasonOf } from '../../platform/safe-reads.js';
import { readStack } from '../../platform/script-hashes.js';
import { captureSite, type Site } from '../../platform/site.js';
import { dim, textBlock } from '../../report/spans.js';
import type { Feature } from '../feature.js';
import { isSoft, type Asserted } from './rows.js';
import type { ValueLookup } from './value-lookup.js';

const lookups = onDemand<typeof import('./value-lookup.js')>('#operands');

/** The most repeated failures whose stacks we read. Past it, we read no stack until an assertion passes. */
const MAX_REPEATS = 500;

/** Shows the values behind a failed assertion. */
export const operands: Feature = {
  inTests(run) {
    if (run.isExplained && run.options.values) watch(run);
  },
};

/** Whether Mocha runs a test again if it fails now. Only the failure of its last attempt is reported. */
const willBeRetried = (runnable: Runnable | undefined): boolean =>
  runnable?.type === 'test' &&
  Number(fieldOf(runnable, '_currentRetry')) < Number(fieldOf(runnable, '_retries'));

function watch(run: Run): void {
  const { moments, checks } = run;
  let started: ValueLookup | undefined;
  const lookup = (): ValueLookup => (started ??= new (lookups().ValueLookup)(run));
  /** Emptied for each test, since Mocha keeps a failed test's error, and the error would keep these values. */
  let failed = new WeakMap<object, Asserted>();
  /** The stacks that have failed in this attempt. A stack that fails again is being polled, unless it is soft. */
  const seen = new Set<string>();
  let repeats = 0;
  /** Why the values of an error could not be read. A fault that concerns no single error has `run` as its key. */
  const faults = new WeakMap<object, string>();

  /** Keeps our own errors from reaching the test. The failure is then reported with a remark in place of its values. */
  function guarded<Result>(owner: object, action: () => Result): Result | undefined {
    try {
      return action();
    } catch (fault) {
      faults.set(owner, firstLine(reasonOf(fault)));
      return undefined;
    }
  }

  const valuesOf = (error: object): Values | undefined =>
    guarded(error, () => lookup().valuesOf(error, failed.get(error)));

  function keep(error: object, asserted: Asserted): void {
    failed.set(error, asserted);
    evidenceFor(error).valuesOf = valuesOf;
  }

  /** `site` has the stack of the assertion. Without one, the stack is captured here. */
  function noteFailure(error: object, asserted: Asserted, site?: Site): void {
    if (failed.has(error)) return;
    keep(error, asserted);
    if (repeats >= MAX_REPEATS) return;
    const read = readStack(site ?? captureSite(noteFailure));
    const stack = typeof read === 'string' ? read : '';
    const frames = stack.slice(stack.indexOf('\n    at '));
    if (seen.has(frames)) repeats++;
    if (seen.has(frames) && !isSoft(asserted)) return;
    seen.add(frames);
    if (willBeRetried(run.runner.currentRunnable)) return;
    const start = now();
    guarded(error, () => lookup().readValues(error, asserted, frames, noteFailure));
    excuseTime(run.runner.currentRunnable, now() - start);
  }

  checks.assertionFails.on((error, { name, subject, args, flags }) => {
    // A bare `assert(x)` reaches us as Chai's own `assert` method, whose first argument is the subject.
    const asserted =
      name === 'assert' ? { name, subject: args[0], args: [], flags } : { name, subject, args, flags };
    noteFailure(error, asserted, error);
  });
  checks.libraryFails.on((error, assertion) => {
    if (assertion.library === 'sinon') noteFailure(error, assertion, error);
    else if (assertion.library === 'node:assert') noteFailure(error, assertion);
    // supertest fails after the test's line has left the stack, so there is no frame to read.
    // Its error has `actual` if it compared the body, and then it already shows the body.
    else if (!('actual' in error) && !failed.has(error)) keep(error, assertion);
  });
  checks.stepPasses.on(() => (repeats = 0));
  moments.attemptIsPrepared.on(() => {
    failed = new WeakMap();
    seen.clear();
    repeats = 0;
  });
  const trace = (): void => void guarded(run, () => lookup().traceThrows());
  if (run.options.trace)
    for (const moment of [moments.suiteStarts, moments.attemptIsPrepared]) moment.on(trace);
  else moments.testEnds.on(({ state }) => state === 'passed' && started?.stopDebugger());
  moments.errorIsExplained.on((failure, thrown, notes) => {
    guarded(failure, () => lookup().addTo(failure, notes, thrown, failed.get(thrown as object)));
    const fault = faults.get(thrown as object) ?? faults.get(failure) ?? faults.get(run);
    faults.delete(run);
    if (fault) notes.push(textBlock(dim(`mocha-lucid could not read the values: ${fault}`)));
  });
  run.atFinish('gather', () => started?.stopDebugger());
}
