import { attached } from '../../adapters/chai/attach.js';
import { isShouldOfChai } from '../../adapters/chai/should-fail.js';
import { afterEachHooksOf } from '../../adapters/mocha/mocha-internals.js';
import type { Ending } from '../../adapters/mocha/run-moments.js';
import { observed } from '../../observe/attempt.js';
import { resolveFrom } from '../../platform/modules.js';
import { dirname } from '../../platform/paths.js';
import { fieldOf } from '../../platform/safe-reads.js';
import type { Definition } from '../../stacks/locate.js';
import { packageOf } from '../../stacks/packages.js';
import type { Found } from '../../syntax/find-check.js';
import { syntax } from '../../syntax/on-demand.js';
import type { Detector, Warn } from './detector.js';

/** A test that passed with no assertion counted. */
type Suspect = Ending & { isJudged?: boolean };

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

const read = ({ test, attempt }: Suspect, code: Definition = test): Found =>
  syntax().findCheck(code, {
    isChais,
    namedImports: attempt.isCountUnsure ? undefined : observed.namedImports,
  });

const readHooks = (suspect: Suspect): Found['kind'][] =>
  afterEachHooksOf(suspect.test).map((hook) => read(suspect, hook).kind);

const DETAILS: Partial<Record<Found['kind'] | 'throw', string>> = {
  assertion: 'this assertion had not run when the test ended',
  unseen: 'to count another library, call countAssertion()',
  throw: 'if a throw in another file is its check, call countAssertion() there',
};

/** Finds tests that passed without a check: by what ran, then by their neighbours, and last by their source. */
export const noAssertions: Detector = (run, warn) => {
  const level = run.options.noAssertions;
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

  function judge(suspect: Suspect, hasChain = false): void {
    suspect.isJudged = true;
    const { attempt, test } = suspect;
    const { kind, site, from, mayThrow: isAdvice } = read(suspect);
    if (kind === 'check' || readHooks(suspect).includes('check')) return;
    if (hasChain) return warn(attempt, { isAdvice });
    const detail = DETAILS[kind === 'nothing' && isAdvice ? 'throw' : kind];
    if (kind === 'assertion') return warn(attempt, { site, detail, isAdvice });
    const isSure = kind === 'nothing' && (attached.size > 0 || hasOtherLibrary);
    // The level `fail` demands a check of each test, so there a doubt does not excuse it.
    if (!isSure && (level === 'warn' || isAdvice)) return;
    if (kind === 'unseen' && !from && syntax().mayReachAssert(test.file ?? '')) return;
    warn(attempt, { detail, isAdvice });
  }

  run.atFinish('gather', () => {
    let hasSaid = false;
    for (const spec of specs.values()) {
      if (level === 'warn' && isMostlyUncounted(spec) && (hasSaid ||= warnOfUncounted(spec, warn))) continue;
      for (const each of spec.suspects) if (!each.isJudged && each.test.state === 'passed') judge(each);
    }
  });

  return (ending) => {
    const { test, attempt } = ending;
    const spec = specs.get(test.file) ?? { passes: 0, suspects: new Set() };
    const isUsual = isMostlyUncounted(spec.passes > 0 ? spec : (latest ?? spec));
    specs.set(test.file, spec);
    latest = spec;
    spec.passes++;
    if (attempt.assertions > 0 || attempt.otherAssertions || attempt.hasPlan) return;
    // A chain that dangles or waits has started to run, and has a warning of its own.
    if (attempt.open.length > 0 || attempt.pending?.size) return judge(ending, true);
    spec.suspects.add(ending);
    [last, isInOwnHook] = [ending, false];
    // A test is judged at once, so that its own line shows the warning, unless a hook or its neighbours may excuse it.
    const mayBeExcused =
      level === 'warn'
        ? isUsual || afterEachHooksOf(test).length > 0
        : readHooks(ending).some((kind) => kind === 'assertion' || kind === 'unseen');
    if (!mayBeExcused) judge(ending);
  };
};

/** Where most tests of a spec make calls that we cannot follow, says that it checks unseen. Returns whether it did. */
function warnOfUncounted({ suspects, passes }: Spec, warn: Warn): boolean {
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
  warn(file, { kind: 'uncounted', site: unseen[0]?.site, detail });
  return true;
}
