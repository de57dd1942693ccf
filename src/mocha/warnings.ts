import { resolve } from 'node:path';
import { attached } from '../observe/attach.js';
import type { Suspicion } from '../observe/attempt.js';
import { assertionErrorAt } from '../observe/plans.js';
import type { Attempt } from '../observe/state.js';
import type { WarningLevel } from '../options/options.js';
import { firstLine, reasonOf } from '../platform/errors.js';
import { complain, host } from '../platform/host.js';
import { load } from '../platform/load.js';
import { shared } from '../platform/shared.js';
import type { Site } from '../platform/site.js';
import { locationText } from '../report/spans.js';
import { WARNINGS, type Warning, type WarningKind } from '../report/warnings.js';
import { idOf, type Test } from './internals.js';
import type { Run } from './run.js';

/** Failures of tests that were reported as passed. They outlive a file, for a worker's next one to carry. */
const overdue = shared('overdue failures', () => new Map<Test, Error>());

/** Turns suspicions into warnings, and warnings into failures, as the options say. */
export class Warnings {
  readonly #run: Run;
  /** The last failed attempt, which makes a passing retry flaky. */
  #lastFailure: Suspicion | undefined;
  /** Tests that failed or were skipped: what they leave running is no news. */
  readonly #excused = new WeakSet<Test>();
  readonly #lateLines = new WeakMap<Test, Set<string>>();

  constructor(run: Run) {
    this.#run = run;
    run.atFinish('gather', () => {
      for (const [test, error] of overdue) run.runner.fail(test, error);
      overdue.clear();
    });
  }

  /** The warnings of an attempt that has just ended; it has `suspicions` only if it passed. */
  of(test: Test, attempt: Attempt, suspicions: Suspicion[] | undefined, error: unknown): Warning[] {
    if (!suspicions) {
      this.#excused.add(test);
      if (error) this.#lastFailure = { kind: 'flaky', site: error, detail: reasonOf(error) };
      return [];
    }
    const mayCount = attached.size > 0 || this.#levelOf('no-assertions') === 'fail';
    if (attempt.assertions === 0 && !attempt.plans && mayCount) suspicions.unshift({ kind: 'no-assertions' });
    if (test.currentRetry() > 0) suspicions.push(this.#lastFailure ?? { kind: 'flaky' });
    this.#lastFailure = undefined;
    if (suspicions.length === 0) return [];
    const wanted = suspicions.filter(({ kind }) => this.#levelOf(kind) !== 'off');
    const warnings = wanted.map((suspicion) => warningOf(test, suspicion));
    // A loop makes the same slip many times.
    return [...new Map(warnings.map((each) => [each.kind + locationText(each.location), each])).values()];
  }

  failureOf(test: Test, warnings: Warning[]): Error | undefined {
    const failing = warnings.filter(({ kind }) => this.#levelOf(kind) === 'fail');
    // A dangling chain or a missing `await` is the reason that there was no assertion.
    const warning = failing.find(({ kind }) => kind !== 'no-assertions') ?? failing[0];
    if (!warning) return undefined;
    test.retries(test.currentRetry());
    return errorOf(warning);
  }

  addLate(test: Test, site: Site): void {
    const run = this.#run;
    if (this.#excused.has(test) || this.#levelOf('late') === 'off') return;
    const warning = warningOf(test, { kind: 'late', site });
    const lines = this.#lateLines.get(test) ?? new Set();
    if (lines.has(locationText(warning.location))) return;
    this.#lateLines.set(test, lines.add(locationText(warning.location)));
    if (run.counts?.test === test) run.counts.warnings.push(warning);
    else run.emit({ kind: 'warning', id: idOf(test), warning });
    if (this.#levelOf('late') !== 'fail' || test.state === 'failed') return;
    if (run.isFinished && !run.isWorker) failAtExit(test, warning);
    else if (!overdue.has(test)) overdue.set(test, errorOf(warning));
  }

  #levelOf(kind: WarningKind): WarningLevel {
    const level = this.#run.options[kind === 'no-assertions' ? 'noAssertions' : kind];
    // Only our reporter shows warnings.
    return level === 'warn' && !this.#run.isReported ? 'off' : level;
  }
}

function warningOf(test: Test, { kind, site, detail }: Suspicion): Warning {
  const { locate, locateTest } = load('#sources');
  const warning: Warning = { kind, location: (site && locate(site)) ?? locateTest(test) };
  if (detail) warning.detail = firstLine(detail).slice(0, MAX_DETAIL);
  return warning;
}

/** The start of a message is enough to recognise it. */
const MAX_DETAIL = 200;

function errorOf({ kind, location, detail }: Warning): Error {
  const { meaning, fix } = WARNINGS[kind];
  const frame = locationText({ ...location, file: resolve(host.cwd, location.file) });
  return assertionErrorAt(
    { stack: `\n    at ${frame}` },
    `${kind}: ${meaning}${detail ? ` (${detail})` : ''}\n${fix}`,
  );
}

/** Mocha has chosen its exit code, and sets it in an exit listener: ours comes after that one. */
function failAtExit(test: Test, { location }: Warning): void {
  complain(
    `the run fails: ${JSON.stringify(test.fullTitle())} has a late assertion at ${locationText(location)}`,
  );
  shared('failing exit', () =>
    host.setTimeout(() => process.on('exit', () => void (process.exitCode ||= 1)), 0),
  );
}
