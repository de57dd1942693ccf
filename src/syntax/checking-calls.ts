import type { CallExpression } from 'acorn';
import type { Site } from '../platform/site.js';
import { declaredAt, pathOfChain, siteOfNode, sourceTextOf, type Origin } from './declared.js';
import { isFunction, nameOf, unwrapped } from './tree.js';

/** What the source shows of a test that passed with no assertion counted. */
export type Found =
  /** A check that leaves no count when it holds: a `throw`, a `fail()` that was not reached, a bare `assert(x)`. */
  | { kind: 'check' }
  /** An assertion that we would have counted, had it run. */
  | { kind: 'assertion'; site: Site }
  /** A call into a package that we do not count. It is a guess if no name in the call sounds like a check. */
  | { kind: 'library'; name: string; site: Site; isGuess?: boolean }
  /** Something that may be a check: a call that we cannot follow, or a wait that can time out. */
  | { kind: 'unsure' }
  | { kind: 'nothing' };

export interface Surroundings {
  file: string;
  /** Whether a global such as `expect` is Chai's. */
  isChais: (name: string) => boolean;
  /** Whether a file belongs to the tests. */
  isHelper: (file: string) => boolean;
}

const CHECKING_WORD = /assert|expect|should|verif|refute|assume|ensure|^must|^check/i;

/** The packages whose other functions check nothing: Node's own, and those that we count. */
const KNOWN_PACKAGE =
  /^(?:chai|sinon|supertest|mocha|fs|path|os|util|url|events|stream|https?2?|net|timers|crypto|zlib|vm|child_process|process)(?:$|[/-])/;

const BUILT_IN =
  /^(?:[A-Z]|(?:set|clear)[A-Z]|parse[IF]|(?:require|fetch|queueMicrotask|structuredClone|it|describe)$)/;

const CALLBACK = /^(?:done|resolve|cb|callback|next)$/;

/** Whether this is node:assert's own function, in any form of import. Its calls cannot be counted. */
export const isBareAssert = (origin: Origin): boolean =>
  origin.kind === 'package' &&
  origin.name === 'assert' &&
  origin.members.every((member) => /^(?:default|call|apply|bind)$/.test(member));

/** Says what kind of check a call is, if any. `isUsed` says that its result is kept, which that of an assertion is not. */
export function judgeCall(
  call: CallExpression,
  origin: Origin,
  isUsed: boolean,
  { file, isChais, isHelper }: Surroundings,
): Found | undefined {
  const { names } = pathOfChain(call.callee);
  const site = siteOfNode(file, call);
  const soundsLikeCheck = names.some((name) => CHECKING_WORD.test(name));
  const isDirect = unwrapped(call.callee).type === 'Identifier';
  if (names.at(-1) === 'fail' && (soundsLikeCheck || (isDirect && origin.kind === 'package')))
    return { kind: 'check' };
  switch (origin.kind) {
    case 'package': {
      const { name, members } = origin;
      // A sandbox that is made as its spec loads is older than our patch of sinon, and leaves no count either.
      const isOfSandbox = name === 'sinon' && members.includes('createSandbox') && members.includes('assert');
      if (isBareAssert(origin) || isOfSandbox) return { kind: 'check' };
      // We cannot follow a module into the callback of `import('…').then()`.
      if (members[0] === 'then') return { kind: 'unsure' };
      if (
        /^assert(?:\/strict)?$/.test(name) ||
        (name === 'chai' && /^(?:expect|assert)$/.test(members[0] ?? ''))
      )
        return countedCall(call, site);
      if (KNOWN_PACKAGE.test(name)) break;
      // In `value.should.equal(1)`, the package only supplied the value.
      if (names.indexOf('should') > 0) break;
      // What a package has made is its check only under a name such as `expect`. It may be the code under test.
      if (isMade(file, call) && !CHECKING_WORD.test(names[0] ?? '')) break;
      return soundsLikeCheck || !isUsed
        ? { kind: 'library', name, site, isGuess: !soundsLikeCheck }
        : undefined;
    }
    case 'global':
      if (/^(?:expect|assert|should)$/.test(origin.name))
        return isChais(origin.name) ? countedCall(call, site) : { kind: 'library', name: origin.name, site };
      if (isDirect && !BUILT_IN.test(origin.name)) return { kind: 'unsure' };
      break;
    case 'unknown':
      if (isDirect && isHelper(origin.file) && !CALLBACK.test(names[0] ?? '')) return { kind: 'unsure' };
      break;
    case 'code':
      // The caller reads this function.
      if (isFunction(origin.node) && isHelper(origin.file)) return undefined;
  }
  return soundsLikeCheck ? { kind: 'unsure' } : undefined;
}

/** `assert.ok(false)` and `expect(true).to.be.false` guard a path that is not to be taken. */
function countedCall({ callee, arguments: [subject] }: CallExpression, site: Site): Found {
  const { names } = pathOfChain(callee);
  // `assert.isTrue(false)` is no such guard: under dirty-chai it runs without checking, and the test passes.
  const mayHaveRun = /^is(?:Not)?(?:True|False)$/.test(names.at(-1) ?? '');
  const isConstant =
    subject?.type === 'Literal' && typeof subject.value === 'boolean' && names.length <= 2 && !mayHaveRun;
  return isConstant ? { kind: 'check' } : { kind: 'assertion', site };
}

/** Whether a call starts at something that another call made, as `app.use()` does. That is no function of a package. */
function isMade(file: string, call: CallExpression): boolean {
  const { start } = pathOfChain(call.callee);
  return declaredAt(file, nameOf(start) ?? '', start).some(
    ({ value }) =>
      value &&
      sourceTextOf(file, value)
        .replace(/(?:require|import)\([^)]*\)/, '')
        .includes('('),
  );
}
