import { idOf, type Test } from '../../adapters/mocha/mocha-internals.js';
import type { Run } from '../../adapters/mocha/run.js';
import type { Attempt } from '../../observe/attempt.js';
import { assertionErrorAt } from '../../observe/own-errors.js';
import { absolutePath } from '../../platform/paths.js';
import { firstLine } from '../../platform/safe-reads.js';
import { locationText } from '../../report/spans.js';
import { addWarning, WARNING_KINDS, WARNINGS } from '../../report/warning-kinds.js';
import type { Warning, WarningKind } from '../../report/warning-kinds.js';
import type { Definition } from '../../stacks/locate.js';
import { syntax } from '../../syntax/on-demand.js';
import type { Feature } from '../feature.js';
import { dangling } from './dangling.js';
import type { Suspicion } from './detector.js';
import { flaky } from './flaky.js';
import { late } from './late.js';
import { neverRun } from './never-run.js';
import { noAssertions } from './no-assertions.js';
import { swallowed } from './swallowed.js';
import { unhandled } from './unhandled.js';
import { vacuous } from './vacuous.js';

/** The detectors, by the option that sets their level. */
const DETECTORS = { noAssertions, dangling, late, swallowed, flaky, vacuous, neverRun, unhandled };

/** The most characters of a message that a warning keeps. The start is enough to recognise it. */
const MAX_DETAIL = 200;

/** We say nothing of what a failed test leaves running. */
const failedAttempts = new WeakSet<Attempt>();

/** A worker that has finished a spec file fails that file's tests with its next one. */
const dueInWorker = new Map<Test, Warning>();

/** Warns of tests that passed but may have proved nothing, and fails them where the options say so. */
export const warnings: Feature = { inTests: watch };

/** A warning at the level `fail` fails its test as that ends, or else as the run ends, or else the run itself. */
function watch(run: Run): void {
  const levelOf = (kind: WarningKind): string => run.options[WARNINGS[kind].option];
  const due = run.isWorker ? dueInWorker : new Map<Test, Warning>();
  const ofRun: Warning[] = [];
  let canFailTests = true;

  function warn(usualKind: WarningKind, about: Attempt | string | undefined, suspicion: Suspicion): void {
    const [attempt, file] = typeof about === 'object' ? [about] : [undefined, about ?? run.specs[0]];
    if (attempt && failedAttempts.has(attempt)) return;
    const [test, kind] = [attempt?.test as Test | undefined, suspicion.kind ?? usualKind];
    const warning = warningOf(test ?? { file, title: '' }, kind, suspicion);
    const isNew = addWarning(attempt?.warnings ?? ofRun, warning);
    if (isNew && (!test || attempt?.isReported))
      run.events.emit({ kind: 'warning', id: test && idOf(test), warning });
    if (levelOf(kind) !== 'fail' || suspicion.isAdvice || test?.state === 'failed') return;
    if (test && canFailTests) {
      // Any other warning says more than `no-assertions`, since it is the reason that there was none.
      if (!due.has(test) || due.get(test)?.kind === 'no-assertions') due.set(test, warning);
    } else if (test ? !due.has(test) : isNew) {
      if (test) due.set(test, warning);
      const facts = [test && JSON.stringify(test.fullTitle()), warning.detail].filter(Boolean).join(': ');
      run.fault(`${kind} at ${locationText(warning.location)}: ${facts}`, { isOfTests: true });
    }
  }

  const kinds = WARNING_KINDS.filter((kind) => kind !== 'uncounted' && levelOf(kind) !== 'off');
  const onPass = kinds.flatMap((kind) => DETECTORS[WARNINGS[kind].option](run, warn.bind(null, kind)) ?? []);
  run.moments.attemptEnds.on((ending) => {
    const { test, attempt, hasPassed } = ending;
    if (hasPassed) for (const examine of onPass) examine(ending);
    else failedAttempts.add(attempt);
    const warning = due.get(test);
    due.delete(test);
    if (!warning || !hasPassed || ending.error) return;
    // Trying again would not mend the test.
    test.retries(test.currentRetry());
    ending.error = errorOf(warning);
  });
  run.atFinish('gather', () => {
    for (const [test, warning] of due) {
      if (test.state !== 'passed') continue;
      run.events.emit({ kind: 'pass-withdrawn' });
      run.runner.fail(test, errorOf(warning));
    }
    due.clear();
    canFailTests = run.isWorker;
  });
}

function warningOf(test: Definition, kind: WarningKind, { site, detail }: Suspicion): Warning {
  const place = site && syntax().locate(site);
  // Under a loader whose stacks are not mapped, the line is unknown, so the test's own line is named.
  const warning: Warning = { kind, location: place?.line ? place : syntax().locateTest(test) };
  if (detail) warning.detail = firstLine(detail).slice(0, MAX_DETAIL);
  return warning;
}

function errorOf({ kind, location, detail }: Warning): Error {
  const { meaning, fix } = WARNINGS[kind];
  const site = syntax().siteAt({ ...location, file: absolutePath(location.file) });
  return assertionErrorAt(site, `${kind}: ${meaning}${detail ? ` (${detail})` : ''}\n${fix}`);
}
