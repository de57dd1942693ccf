import { attached } from '../../adapters/chai/attach.js';
import { isShouldOfChai } from '../../adapters/chai/should-fail.js';
import { afterEachHooksOf, type Test } from '../../adapters/mocha/mocha-internals.js';
import type { Run } from '../../adapters/mocha/run.js';
import { observed } from '../../observe/attempt.js';
import { resolveFrom } from '../../platform/modules.js';
import { dirname } from '../../platform/paths.js';
import { fieldOf } from '../../platform/safe-reads.js';
import type { Definition } from '../../stacks/locate.js';
import { packageOf } from '../../stacks/packages.js';
import type { Found } from '../../syntax/find-check.js';
import { syntax } from '../../syntax/on-demand.js';
import type { Detector, Suspicion } from './detector.js';
import { levelOf } from './levels.js';
import { warnOfRun, warnOfTest } from './run-warnings.js';
import { errorOf } from './wording.js';

/** A test that passed with no assertion counted. */
interface Suspect {
  isCountUnsure: boolean | undefined;
  test: Test;
  isWarned?: boolean;
}

interface Spec {
  passes: number;
  suspects: Set<Suspect>;
}

const isMostlyUncounted = ({ passes, suspects }: Spec): boolean => suspects.size > passes / 2;

/** Whether a global such as `expect` is Chai's. */
function isChais(name: string): boolean {
  if (name === 'should') return attached.size > 0 && isShouldOfChai();
  const value = fieldOf(globalThis, name);
  return value !== undefined && [...attached.values()].some(({ chai }) => fieldOf(chai, name) === value);
}

const read = ({ test, isCountUnsure }: Suspect, code: Definition = test): Found =>
  syntax().findCheck(code, { isChais, namedImports: isCountUnsure ? undefined : observed.namedImports });

/** Finds tests that passed without a check: by what ran, then by their neighbours, and last by their source. */
export const noAssertions: Detector = (run) => {
  const level = levelOf(run, 'no-assertions');
  if (level === 'off') return () => [];
  const specs = new Map<string | undefined, Spec>();
  let latest: Spec | undefined;
  let hasOtherLibrary = false;
  /** The test that has just ended as a suspect, and whether an `afterEach` of its suites runs now. */
  let last: Suspect | undefined;
  let isInOwnHook = false;
  const excuse = (): unknown => last && isInOwnHook && latest?.suspects.delete(last);
  run.moments.attemptIsPrepared.on(() => (last = undefined));
  run.moments.hookStarts.on((hook) => (isInOwnHook = afterEachHooksOf(last?.test ?? {}).includes(hook)));
  run.checks.chainAsserts.on(excuse);
  run.checks.otherAsserts.on(excuse);
  run.checks.otherAsserts.on(() => (hasOtherLibrary = true));
  const isSure = ({ kind }: Found): boolean =>
    kind === 'assertion' || (kind === 'nothing' && (attached.size > 0 || hasOtherLibrary));
  run.atFinish('gather', () => {
    if (level === 'warn') return warnOfSpecs(run, [...specs.values()], isSure);
    // These tests waited for an `afterEach` that checked nothing.
    for (const suspect of [...specs.values()].flatMap(({ suspects }) => [...suspects]))
      run.runner.fail(suspect.test, errorOf(warnOfTest(run, suspect.test, suspicionOf(read(suspect)))));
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
    [last, isInOwnHook] = [suspect, false];
    // A test that stands out is judged at once, so that its own line shows the warning. The others wait for the end.
    if (level === 'fail' || isUsual || afterEachHooksOf(test).length > 0) return [];
    const found = read(suspect);
    suspect.isWarned = isSure(found);
    return suspect.isWarned ? [suspicionOf(found)] : [];
  };
};

const readHooks = (suspect: Suspect): Found['kind'][] =>
  afterEachHooksOf(suspect.test).map((hook) => read(suspect, hook).kind);

const DETAILS: Partial<Record<Found['kind'], string>> = {
  assertion: 'this assertion had not run when the test ended',
  unseen: 'to count another library, call countAssertion()',
};

function suspicionOf({ kind, site }: Found): Suspicion {
  return { kind: 'no-assertions', site: kind === 'assertion' ? site : undefined, detail: DETAILS[kind] };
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
      const isIdle = !isWarned && isSure(found) && !readHooks(suspect).includes('check');
      if (isIdle && test.state === 'passed') warnOfTest(run, test, suspicionOf(found));
    }
  }
}

/** The installed package that all these calls lead to. The package under test is not installed. */
function libraryOf(calls: { from?: string }[], spec: string): string | undefined {
  const name = calls[0]?.from;
  const isOnly = name !== undefined && calls.every(({ from }) => from === name);
  return isOnly && packageOf(resolveFrom(dirname(spec), name) ?? '') ? name : undefined;
}
