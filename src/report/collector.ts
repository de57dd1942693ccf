import type { RunEvent } from './events.js';
import type { Failure } from './explanation.js';
import type { HookFailure, HookTime, Report, Stats, TestResult } from './report.js';
import { addWarning } from './warning-kinds.js';

export function emptyReport(): Report {
  const stats = { tests: 0, passes: 0, failures: 0, pending: 0, assertions: 0, duration: 0 };
  return { version: 1, counted: false, stats, tests: [], hookFailures: [] };
}

/** Adds to the count of assertions from libraries other than Chai. The field stays absent while that count is 0. */
export function addOthers(counts: Stats | TestResult, others = 0): void {
  if (others > 0) counts.otherAssertions = (counts.otherAssertions ?? 0) + others;
}

/** Adds the times of hooks. A hook that has no file runs in each worker and each shard, and those times are summed. */
export function addHookTimes(report: Report, hooks: HookTime[]): void {
  const all = (report.hooks ??= []);
  const shared = all.filter(({ file }) => file === '');
  for (const hook of hooks) {
    const at = hook.file
      ? -1
      : shared.findIndex(({ titlePath }) => String(titlePath) === String(hook.titlePath));
    const [known] = at < 0 ? [] : shared.splice(at, 1);
    if (known)
      Object.assign(known, { calls: known.calls + hook.calls, duration: known.duration + hook.duration });
    else all.push({ ...hook });
  }
}

/** The most lines and blocks to remember, so that later failures can share them. */
const MAX_SHARED = 2000;
/** The failures to keep as they are. Sharing costs time, and so few take only some megabytes. */
const UNSHARED = 2000;

/** Builds a report from the events of a run. */
export class Collector {
  readonly report: Report = emptyReport();
  readonly #tests = new Map<string, TestResult>();
  readonly #hooks = new Map<string, HookFailure>();
  readonly #shared = new Map<string, unknown>();
  #failures = 0;

  testById(id: string | undefined): TestResult | undefined {
    return id === undefined ? undefined : this.#tests.get(id);
  }

  add(event: RunEvent): void {
    const { report } = this;
    switch (event.kind) {
      case 'test':
        return this.#addTest(event.id, event.test);
      case 'hook-failure': {
        const hook = { ...event.hook, position: report.tests.length };
        this.#hooks.set(event.id, hook);
        return void report.hookFailures.push(hook);
      }
      case 'postscript':
        (this.#tests.get(event.id) ?? this.#hooks.get(event.id))?.failure?.explanation.push(event.block);
        return;
      case 'warning':
        if (event.id === undefined) return void addWarning((report.warnings ??= []), event.warning);
        return void addWarning(this.#tests.get(event.id)?.warnings ?? [], event.warning);
      case 'hook-assertions':
        report.counted = true;
        report.stats.assertions += event.count;
        return addOthers(report.stats, event.others);
      case 'incomplete':
        report.incomplete ??= event.reason;
        return;
      case 'suite-times':
        for (const suite of event.suites) (report.suites ??= []).push(suite);
        return;
      case 'hook-times':
        return addHookTimes(report, event.hooks);
      case 'snapshots':
        report.snapshots = event.summary;
        return;
      case 'capture': {
        const { id = '', ...subject } = event.subject;
        const owner = this.#tests.get(id) ?? this.#hooks.get(id);
        if (owner) (owner.captures ??= []).push(event.capture);
        else (report.captures ??= []).push({ ...subject, ...event.capture });
        return;
      }
      default:
      // The other kinds of event add nothing to the report.
    }
  }

  /** Where thousands of tests fail, most of their lines are alike. This keeps one copy of each. */
  #shareParts(failure: Failure): void {
    if (this.#shared.size > MAX_SHARED) this.#shared.clear();
    const shared = <Part>(part: Part, make = (): Part => part): Part => {
      const key = JSON.stringify(part);
      return (this.#shared.get(key) ?? this.#shared.set(key, make()).get(key)) as Part;
    };
    failure.stack = shared(failure.stack);
    failure.location &&= shared(failure.location);
    failure.explanation = failure.explanation.map((block) =>
      shared(block, () =>
        block.kind === 'diff' ? { ...block, rows: block.rows.map((row) => shared(row)) } : block,
      ),
    );
  }

  #addTest(id: string, test: TestResult): void {
    const known = this.#tests.get(id);
    if (test.failure && ++this.#failures > UNSHARED) this.#shareParts(test.failure);
    this.report.stats.assertions += test.assertions;
    addOthers(this.report.stats, test.otherAssertions);
    if (!known) {
      this.#tests.set(id, test);
      this.report.tests.push(test);
      return;
    }
    // Mocha can fail a test again after it has ended. That result is merged into the first.
    known.assertions += test.assertions;
    addOthers(known, test.otherAssertions);
    known.checks += test.checks;
    if (!test.failure) return;
    known.state = 'failed';
    if (known.failure) (known.laterFailures ??= []).push(test.failure);
    else known.failure = test.failure;
  }
}
