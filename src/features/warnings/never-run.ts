import { onLateDefinition } from '../../adapters/mocha/late-tests.js';
import { testsIn, type Test } from '../../adapters/mocha/mocha-internals.js';
import { attemptOf, scopes } from '../../observe/scope.js';
import { captureSite } from '../../platform/site.js';
import { withoutStubs } from '../../platform/stubs.js';
import { counted } from '../../report/spans.js';
import { syntax } from '../../syntax/on-demand.js';
import { sourceOf } from '../../stacks/source-files.js';
import type { Detector } from './detector.js';

/** A spec is parsed only if `async` follows a suite's name, with no more than a title and comments between them. */
const ASYNC_SUITE =
  /\b(?:describe|context|suite)(?:\.only)?\s*\((?:(['"`])(?:\\.|(?!\1)[^\\])*\1|\/\/.*\n|\/\*(?:(?!\*\/)[^])*\*\/|[^'"`/{;>])*?\basync\b/;

/** Finds tests that are defined too late, and those that a `.only` hides. */
export const neverRun: Detector = (run, warn) => {
  const tooLate = new Set<object>();

  onLateDefinition(run, function onDefined(defined, mayRun) {
    tooLate.add(defined);
    const attempt = attemptOf(scopes.current());
    const isInTest = attempt?.phase === 'running';
    // A `before` hook may make suites on purpose, from data that it has loaded.
    if (mayRun && !isInTest) return;
    const where = isInTest ? 'inside this test' : 'after the run began';
    const detail = `"${defined.title}" is defined ${where}${mayRun ? ": it runs last, without this suite's hooks" : ''}`;
    const site = captureSite(onDefined);
    withoutStubs(() => warn(isInTest ? attempt : defined.file, { site, detail }));
  });

  function warnOfOnly(left: Test[], hidden: number): void {
    const files = [...new Set(left.flatMap(({ file }) => file ?? []))];
    const sites = (files.length > 0 ? files : run.specs).flatMap((file) => syntax().findOnly(file));
    const subject = sites.length > 1 ? `this .only and ${sites.length - 1} more hide` : '.only hides';
    const detail = `${subject} ${counted(hidden, 'test')}`;
    for (const site of sites.length > 0 ? sites : [undefined]) warn(files[0], { site, detail });
  }

  run.atFinish('gather', () => {
    const [inTime, written] = [testsIn(run.root).filter((test) => !tooLate.has(test)), run.testsBeforeOnly];
    if (written && written.length > inTime.length) warnOfOnly(inTime, written.length - inTime.length);
    // The run may be over before the `await` is, so these tests are looked for in the source.
    for (const file of run.specs.filter((spec) => ASYNC_SUITE.test(sourceOf(spec)?.text ?? ''))) {
      for (const { site, title } of syntax().testsBehindAwait(file, [...inTime, ...(written ?? [])]))
        warn(file, { site, detail: `${title} stands behind an await in describe` });
    }
  });
};
