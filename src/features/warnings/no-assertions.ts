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
import type { Found } from '../../syntax/judge-call.js';
import { syntax } from '../../syntax/on-demand.js';
import { levelOf, type Detector, type Suspicion } from './detector.js';
import { warnOfRun, warnOfTest } from './reporting.js';

/** A test that passed with no assertion counted. */
type Suspect = { test: Test; isCountUnsure?: boolean; isJudged?: boolean };

type Spec = { passes: number; suspects: Set<Suspect> };

/** The most tests of a spec to read, evenly spread, in order to learn how it checks. */
const MAX_READ = 20;

const isMostlyUncounted = ({ passes, suspects }: Spec): boolean => suspects.size > passes / 2;

/** Whether a global such as `expect` is Chai's. */
function isChais(name: string): boolean {
  if (name === 'should') return attached.size > 0 && isShouldOfChai();
  const value = fieldOf(globalThis, name);
  return value !== undefined && [...attached.values()].some(({ chai }) => fieldOf(chai, name) === value);
}

const read = ({ test, isCountUnsure }: Suspect, code: Definition = test): Found =>
  syntax().findCheck(code, { isChais, namedImports: isCountUnsure ? undefined : observed.namedImports });

const readHooks = (suspect: Suspect): Found['kind'][] =>
  afterEachHooksOf(suspect.test).map((hook) => read(suspect, hook).kind);

const DETAILS: Partial<Record<Found['kind'] | 'throw', string>> = {
  assertion: 'this assertion had not run when the test ended',
  unseen: 'to count another library, call countAssertion()',
  throw: 'if a throw in another file is its check, call countAssertion() there',
};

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

  function judge(suspect: Suspect, hasChain = false): Suspicion[] {
    suspect.isJudged = true;
    const { kind, site, from, mayThrow: isAdvice } = read(suspect);
    if (kind === 'check' || readHooks(suspect).includes('check')) return [];
    if (hasChain) return [{ kind: 'no-assertions', isAdvice }];
    const detail = DETAILS[kind === 'nothing' && isAdvice ? 'throw' : kind];
    if (kind === 'assertion') return [{ kind: 'no-assertions', site, detail, isAdvice }];
    const isSure = kind === 'nothing' && (attached.size > 0 || hasOtherLibrary);
    // The level `fail` demands a check of each test, so there a doubt does not excuse it.
    if (!isSure && (level === 'warn' || isAdvice)) return [];
    if (kind === 'unseen' && !from && syntax().mayReachAssert(suspect.test.file ?? '')) return [];
    return [{ kind: 'no-assertions', detail, isAdvice }];
  }

  run.atFinish('gather', () => {
    let hasSaid = false;
    for (const spec of specs.values()) {
      if (level === 'warn' && isMostlyUncounted(spec) && (hasSaid ||= warnOfUncounted(run, spec))) continue;
      for (const suspect of spec.suspects) {
        if (suspect.isJudged || suspect.test.state !== 'passed') continue;
        for (const suspicion of judge(suspect)) warnOfTest(run, suspect.test, suspicion);
      }
    }
  });

  return ({ test, attempt: { assertions, otherAssertions, hasPlan, isCountUnsure, open, pending } }) => {
    const spec = specs.get(test.file) ?? { passes: 0, suspects: new Set() };
    specs.set(test.file, spec);
    const isUsual = isMostlyUncounted(spec.passes > 0 ? spec : (latest ?? spec));
    latest = spec;
    spec.passes++;
    if (assertions > 0 || otherAssertions || hasPlan) return [];
    const suspect: Suspect = { test, isCountUnsure };
    // A chain that dangles or waits has started to run, and has a warning of its own.
    if (open.length > 0 || pending?.size) return judge(suspect, true);
    spec.suspects.add(suspect);
    [last, isInOwnHook] = [suspect, false];
    // A test is judged at once, so that its own line shows the warning, unless a hook or its neighbours may excuse it.
    const mayBeExcused =
      level === 'warn'
        ? isUsual || afterEachHooksOf(test).length > 0
        : readHooks(suspect).some((kind) => kind === 'assertion' || kind === 'unseen');
    return mayBeExcused ? [] : judge(suspect);
  };
};

/** Where most tests of a spec make calls that we cannot follow, says that it checks unseen. Returns whether it did. */
function warnOfUncounted(run: Run, { suspects, passes }: Spec): boolean {
  const step = Math.ceil(suspects.size / MAX_READ);
  const sample = [...suspects].filter((_suspect, index) => index % step === 0);
  const unseen = sample.map((suspect) => read(suspect)).filter(({ kind }) => kind === 'unseen');
  const [file = '', name] = [[...suspects][0]?.test.file, unseen[0]?.from];
  const isOnly = name !== undefined && unseen.every(({ from }) => from === name);
  // The package under test is not installed.
  const isLibrary = isOnly && packageOf(resolveFrom(dirname(file), name) ?? '') !== undefined;
  const estimate = (unseen.length / sample.length) * suspects.size;
  if (estimate <= passes / 2 || (!isLibrary && unseen.length === 1)) return false;
  const detail = isLibrary ? name : 'most tests of this spec have no counted assertion';
  warnOfRun(run, { kind: 'uncounted', site: unseen[0]?.site, detail }, file);
  return true;
}
