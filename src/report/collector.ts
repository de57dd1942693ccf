import { isObject } from '../platform/safe-reads.js';
import type { RunEvent } from './events.js';
import type { Failure } from './explanation.js';
import type { HookFailure, HookTime, Report, Stats, TestResult } from './report.js';
import { locationText } from './spans.js';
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

/** Returns plain data whose pieces are those of `earlier`, wherever the two are equal. It works in place. */
function sharing<Part>(part: Part, earlier: Part | undefined): Part {
  if (part === earlier) return earlier as Part;
  if (!isObject(part) || !isObject(earlier)) return part;
  const keys = Object.keys(part) as (keyof Part)[];
  let isSame = keys.length === Object.keys(earlier).length;
  for (const key of keys) {
    part[key] = sharing(part[key], earlier[key]) as (typeof part)[keyof Part];
    isSame &&= key in earlier && part[key] === earlier[key];
  }
  return isSame ? earlier : part;
}

/** Builds a report from the events of a run. */
export class Collector {
  readonly report: Report = emptyReport();
  readonly #tests = new Map<string, TestResult>();
  readonly #hooks = new Map<string, HookFailure>();
  /** The last failure at each place. */
  readonly #failures = new Map<string, Failure>();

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

  /** Where thousands of tests fail at one place, most of their lines are alike. This keeps one copy of them. */
  #shareParts(failure: Failure): void {
    const place = failure.location ? locationText(failure.location) : '';
    const earlier = this.#failures.get(place);
    this.#failures.set(place, failure);
    failure.stack = sharing(failure.stack, earlier?.stack);
    failure.location &&= sharing(failure.location, earlier?.location);
    failure.code &&= sharing(failure.code, earlier?.code);
    // The list stays the failure's own, since a postscript may be added to it.
    failure.explanation = failure.explanation.map((block, at) => sharing(block, earlier?.explanation[at]));
  }

  #addTest(id: string, test: TestResult): void {
    const known = this.#tests.get(id);
    if (test.failure) this.#shareParts(test.failure);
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
