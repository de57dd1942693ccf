import { captureSite, type Site } from '../../platform/site.js';
import { suitesIn, type Mocha, type Runnable, type Runner, type Suite } from './mocha-internals.js';

type Method = (this: never, ...args: never[]) => unknown;

/** The global `Mocha` of Mocha's build for browsers. */
export interface MochaClass {
  prototype: Record<'run', Method>;
  Suite: { prototype: Record<'addSuite' | 'addTest', Method> };
}

/** Enough frames to get from the root suite, past `describe.only` or `it.skip`, to the spec. */
const SITE_DEPTH = { addSuite: 6, addTest: 3 };

/** Calls `listener` with each runner. Mocha starts the tests only in a later task. */
export function watchRunners(
  { prototype }: MochaClass,
  listener: (mocha: Mocha, runner: Runner) => void,
): void {
  const { run } = prototype;
  prototype.run = function (this: Mocha, ...args) {
    const runner = Reflect.apply(run, this, args) as Runner;
    listener(this, runner);
    return runner;
  };
}

/** In a page, Mocha knows no files. This records where each top-level suite and test is defined. */
export function watchDefinitions({ Suite: { prototype } }: MochaClass, sites: Map<object, Site>): void {
  for (const name of ['addSuite', 'addTest'] as const) {
    const original = prototype[name];
    prototype[name] = function add(this: Suite, ...args) {
      if (this.root) sites.set(args[0] as unknown as object, captureSite(add, SITE_DEPTH[name]));
      return Reflect.apply(original, this, args) as unknown;
    };
  }
}

/** Gives each suite, test and hook the file of its top-level suite, as Mocha does under Node. Returns the files. */
export function assignFiles(root: Suite, fileOf: (top: object) => string | undefined): string[] {
  const hooksOf = (suite: Suite): Runnable[] =>
    ['_beforeAll', '_beforeEach', '_afterEach', '_afterAll'].flatMap(
      (key) => Reflect.get(suite, key) as Runnable[],
    );
  for (const test of root.tests) test.file ??= fileOf(test);
  for (const top of root.suites) {
    const file = fileOf(top);
    for (const suite of suitesIn(top))
      for (const each of [suite, ...suite.tests, ...hooksOf(suite)]) each.file ??= file;
  }
  return [...new Set([...root.tests, ...root.suites].flatMap(({ file }) => file ?? []))];
}
