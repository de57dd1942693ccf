import { attached } from '../../adapters/chai/attach.js';
import { isShouldOfChai } from '../../adapters/chai/should-fail.js';
import { afterEachHooksOf, idOf, type Test } from '../../adapters/mocha/mocha-internals.js';
import type { Run } from '../../adapters/mocha/run.js';
import { observed, type Attempt } from '../../observe/attempt.js';
import { resolveFrom } from '../../platform/modules.js';
import { dirname } from '../../platform/paths.js';
import { fieldOf } from '../../platform/safe-reads.js';
import type { Definition } from '../../stacks/locate.js';
import { packageOf } from '../../stacks/packages.js';
import type { Found } from '../../syntax/find-check.js';
import { syntax } from '../../syntax/on-demand.js';
import type { Detector, Suspicion } from './detector.js';
import { levelOf } from './levels.js';
import { warnOfRun } from './run-warnings.js';
import { errorOf, warningOf } from './wording.js';

/** A test that passed with no assertion counted. */
interface Suspect extends Pick<Attempt, 'isCountUnsure'> {
  test: Test;
  isWarned?: boolean;
}

interface Spec {
  passes: number;
  suspects: Set<Suspect>;
}

const isMostlyUncounted = ({ passes, suspects }: Spec): boolean => suspects.size > passes / 2;

/** Whether a global such as `expect` is Chai's. */
const isChais = (name: string): boolean =>
  name === 'should'
    ? attached.size > 0 && isShouldOfChai()
    : [...attached.values()].some(
        ({ chai }) => name in chai && fieldOf(chai, name) === fieldOf(globalThis, name),
      );

function read({ test, isCountUnsure }: Suspect, code: Definition = test): Found {
  const { namedImports } = observed;
  return syntax().findCheck(code, {
    isChais,
    namedImports,
    members: !isCountUnsure && namedImports !== undefined,
  });
}

/** Finds tests that passed without a check: by what ran, then by their neighbours, and last by their source. */
export const noAssertions: Detector = (run) => {
  const level = levelOf(run, 'no-assertions');
  if (level === 'off') return () => [];
  const specs = new Map<string | undefined, Spec>();
  let latest: Spec | undefined;
  let hasOtherLibrary = false;
  /** Excuses the test that has just ended. It is set while an `afterEach` of that test's suites runs. */
  let excuse: (() => void) | undefined;
  let last: { suspect: Suspect; spec: Spec } | undefined;

  run.moments.attemptIsPrepared.on(() => (last = excuse = undefined));
  run.moments.hookStarts.on((hook) => {
    const { suspect, spec } = last ?? {};
    excuse =
      suspect && afterEachHooksOf(suspect.test).includes(hook)
        ? () => spec?.suspects.delete(suspect)
        : undefined;
  });
  run.checks.chainAsserts.on(() => excuse?.());
  run.checks.otherAsserts.on(() => {
    hasOtherLibrary = true;
    excuse?.();
  });
  const isSure = ({ kind }: Found): boolean =>
    kind === 'assertion' || (kind === 'nothing' && (attached.size > 0 || hasOtherLibrary));
  run.atFinish('gather', () => {
    if (level === 'warn') return warnOfSpecs(run, [...specs.values()], isSure);
    // These tests waited for an `afterEach` that checked nothing.
    for (const { suspects } of specs.values())
      for (const suspect of suspects) {
        const warning = warningOf(suspect.test, suspicionOf(read(suspect)));
        run.events.emit({ kind: 'warning', id: idOf(suspect.test), warning });
        run.runner.fail(suspect.test, errorOf(warning));
      }
  });

  return ({ test, attempt: { assertions, otherAssertions, hasPlan, isCountUnsure, open, pending } }) => {
    const spec = specs.get(test.file) ?? { passes: 0, suspects: new Set() };
    specs.set(test.file, spec);
    const neighbours = latest;
    latest = spec;
    const isCounted = assertions > 0 || otherAssertions || hasPlan;
    const isUsual = !isCounted && isMostlyUncounted(spec.passes > 0 ? spec : (neighbours ?? spec));
    spec.passes++;
    if (isCounted) return [];
    const suspect: Suspect = { test, isCountUnsure };
    // A chain that dangles or waits has started to run, and has a warning of its own.
    const hasChain = open.length > 0 || Boolean(pending?.size);
    // The level `fail` demands a check of each test, so there neither its neighbours nor a doubt excuse it.
    if (hasChain || level === 'fail') {
      const [found, inHooks] = [read(suspect), readHooks(suspect)];
      if (found.kind === 'check' || inHooks.includes('check')) return [];
      if (hasChain) return [{ kind: 'no-assertions' }];
      if (inHooks.every((kind) => kind === 'nothing' || kind === 'wait')) return [suspicionOf(found)];
    }
    spec.suspects.add(suspect);
    last = { suspect, spec };
    // A test that stands out is judged at once, so that its own line shows the warning. The others wait for the end.
    if (level === 'fail' || isUsual || afterEachHooksOf(test).length > 0) return [];
    const found = read(suspect);
    suspect.isWarned = isSure(found);
    return suspect.isWarned ? [suspicionOf(found)] : [];
  };
};

const readHooks = (suspect: Suspect): Found['kind'][] =>
  afterEachHooksOf(suspect.test).map(
    ({ title, body }) => read(suspect, { file: suspect.test.file, title, body }).kind,
  );

function suspicionOf(found: Found): Suspicion {
  const kind = 'no-assertions';
  if (found.kind === 'assertion')
    return { kind, site: found.site, detail: 'this assertion had not run when the test ended' };
  return found.kind === 'unseen'
    ? { kind, detail: 'to count another library, call countAssertion()' }
    : { kind };
}

/** Where most tests of a spec have no count, it may check in a way that we cannot see. The run says that once. */
function warnOfSpecs(run: Run, specs: Spec[], isSure: (found: Found) => boolean): void {
  let hasSaid = false;
  for (const spec of specs) {
    if (hasSaid && isMostlyUncounted(spec)) continue;
    const readings = [...spec.suspects].map((suspect) => ({ suspect, found: read(suspect) }));
    const unseen = readings.flatMap(({ found }) => (found.kind === 'unseen' ? found : []));
    const file = readings[0]?.suspect.test.file ?? '';
    const library = libraryOf(unseen, file);
    if (unseen.length > spec.passes / 2 && (library || unseen.length > 1)) {
      hasSaid = true;
      const detail = library ?? 'most tests of this spec have no counted assertion';
      warnOfRun(run, { kind: 'uncounted', site: unseen[0]?.site, detail }, file);
      continue;
    }
    for (const { suspect, found } of readings) {
      const { test, isWarned } = suspect;
      if (isWarned || !isSure(found) || test.state !== 'passed' || readHooks(suspect).includes('check'))
        continue;
      run.events.emit({ kind: 'warning', id: idOf(test), warning: warningOf(test, suspicionOf(found)) });
    }
  }
}

/** The installed package that all these calls lead to. The package under test is not installed. */
function libraryOf(calls: { from?: string }[], spec: string): string | undefined {
  const name = calls[0]?.from;
  const isOnly = name !== undefined && calls.every(({ from }) => from === name);
  return isOnly && packageOf(resolveFrom(dirname(spec), name) ?? '') ? name : undefined;
}
