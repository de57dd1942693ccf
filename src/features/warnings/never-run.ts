import { onLateDefinition } from '../../adapters/mocha/late-tests.js';
import { testsIn, type Test } from '../../adapters/mocha/mocha-internals.js';
import type { Run } from '../../adapters/mocha/run.js';
import { attemptOf, scopes } from '../../observe/scope.js';
import { captureSite } from '../../platform/site.js';
import { withoutStubs } from '../../platform/stubs.js';
import { counted } from '../../report/spans.js';
import { syntax } from '../../syntax/on-demand.js';
import { sourceOf } from '../../stacks/source-files.js';
import { levelOf, type Detector, type Suspicion } from './detector.js';
import { warnOfRun } from './reporting.js';

/** A spec is parsed only if `async` follows a suite's name, with no more than a title and comments between them. */
const ASYNC_SUITE =
  /\b(?:describe|context|suite)(?:\.only)?\s*\((?:(['"`])(?:\\.|(?!\1)[^\\])*\1|\/\/.*\n|\/\*(?:(?!\*\/)[^])*\*\/|[^'"`/{;>])*?\basync\b/;

/** Finds tests that are defined too late, and those that a `.only` hides. */
export const neverRun: Detector = (run) => {
  if (levelOf(run, 'never-run') === 'off') return () => [];
  const tooLate = new Set<object>();
  const warnedLines = new Set<string>();
  let inner: Suspicion[] = [];

  function warnOnce(suspicion: Suspicion, file?: string): void {
    const place = suspicion.site && syntax().locate(suspicion.site);
    const key = `${place?.file}:${place?.line}`;
    if (!warnedLines.has(key)) warnOfRun(run, suspicion, file);
    warnedLines.add(key);
  }

  run.moments.attemptStarts.on(() => (inner = []));
  onLateDefinition(run, function onDefined(defined, mayRun) {
    tooLate.add(defined);
    const isInTest = attemptOf(scopes.current())?.phase === 'running';
    const where = isInTest ? 'inside this test' : 'after the run began';
    const detail = `"${defined.title}" is defined ${where}${mayRun ? ": it runs last, without this suite's hooks" : ''}`;
    const suspicion = { kind: 'never-run', site: captureSite(onDefined), detail } as const;
    if (isInTest) inner = [...inner, suspicion];
    // A `before` hook may make suites on purpose, from data that it has loaded.
    else if (!mayRun) withoutStubs(() => warnOnce(suspicion, defined.file));
  });

  run.atFinish('gather', () => {
    const inTime = testsIn(run.root).filter((test) => !tooLate.has(test));
    warnOfOnly(run, inTime);
    const defined = [...inTime, ...(run.testsBeforeOnly ?? [])];
    // The run may be over before the `await` is, so these tests are looked for in the source.
    for (const file of run.specs.filter((spec) => ASYNC_SUITE.test(sourceOf(spec)?.text ?? ''))) {
      for (const { site, title } of syntax().testsBehindAwait(file, defined))
        warnOnce({ kind: 'never-run', site, detail: `${title} stands behind an await in describe` }, file);
    }
  });

  return () => inner;
};

function warnOfOnly(run: Run, left: Test[]): void {
  const hidden = (run.testsBeforeOnly?.length ?? 0) - left.length;
  if (hidden <= 0) return;
  const files = [...new Set(left.flatMap(({ file }) => file ?? []))];
  const sites = (files.length > 0 ? files : run.specs).flatMap((file) => syntax().findOnly(file));
  const subject = sites.length > 1 ? `this .only and ${sites.length - 1} more hide` : '.only hides';
  const detail = `${subject} ${counted(hidden, 'test')}`;
  for (const site of sites.length > 0 ? sites : [undefined])
    warnOfRun(run, { kind: 'never-run', site, detail }, files[0]);
}
