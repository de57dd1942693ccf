import { hasFailed, suiteKey } from '../../report/order.js';
import type { HookFailure, Report, TestResult } from '../../report/report.js';

/** A test is known by its file and its titles. Tests that share both run together. */
export type Named = Pick<TestResult, 'file' | 'titlePath'>;

/** The report may come from a system that spells accented letters in another Unicode form. */
export const keyOf = ({ file, titlePath }: Named): string => suiteKey(file, titlePath).normalize();

/** What a saved report leaves to do. */
export class Backlog {
  /** The tests that failed or did not run, by their keys. */
  readonly tests = new Map<string, Named>();
  /** The listed tests that are due: those above, and those that make a failed hook run again. */
  readonly due: Named[];
  /** Why the report may lack tests. Any test that it does not list is then due. */
  readonly incomplete: string | undefined;
  readonly specs: string[];
  readonly isEmpty: boolean;
  /** The keys of the tests that were skipped. */
  readonly skipped = new Set<string>();
  /** The keys of the tests that ran and failed. */
  readonly failed = new Set<string>();
  readonly #settled = new Set<string>();
  readonly #hooks: HookFailure[];

  constructor(report: Report) {
    for (const { file, titlePath, state, failure } of report.tests) {
      const key = keyOf({ file, titlePath });
      if (failure || state === 'failed' || state === 'not-run') this.tests.set(key, { file, titlePath });
      else this.#settled.add(key);
      if (state === 'failed') this.failed.add(key);
      if (state === 'pending') this.skipped.add(key);
    }
    this.incomplete = report.incomplete;
    this.specs = report.specs ?? [];
    // A report lists the tests that a hook kept from running, unless its workers ran without our hooks.
    const blocked = report.tests.filter(({ state }) => state === 'not-run');
    this.#hooks = report.hookFailures.filter(
      (hook) => !comesFirst(hook) || !blocked.some((test) => isBehind(test, hook)),
    );
    this.due = report.tests.filter((test) => this.isDue(test));
    this.isEmpty = this.tests.size === 0 && !hasFailed(report);
  }

  isDue(test: Named): boolean {
    const key = keyOf(test);
    if (this.tests.has(key)) return true;
    const isSettled = this.#settled.has(key);
    if (this.incomplete && !isSettled) return true;
    // An `after` hook can fail though its tests passed, so those tests must run again to reach it.
    return this.#hooks.some((hook) => isBehind(test, hook) && !(isSettled && comesFirst(hook)));
  }
}

const comesFirst = ({ titlePath }: HookFailure): boolean =>
  /^"before (?:all|each)"/.test(titlePath.at(-1) ?? '');

/** A root hook of a plugin has no file, and stands over the tests of all files. */
const isBehind = (test: Named, { file, titlePath }: HookFailure): boolean =>
  (file === '' || file === test.file) &&
  titlePath.length <= test.titlePath.length &&
  titlePath.slice(0, -1).every((title, depth) => title === test.titlePath[depth]);
