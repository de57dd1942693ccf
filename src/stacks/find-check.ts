import type { AnyNode, CallExpression } from 'acorn';
import { reportPath } from '../platform/paths.js';
import type { Site } from '../platform/site.js';
import {
  declaredAt,
  isFunction,
  originsOf,
  pathOfChain,
  siteOfNode,
  sourceTextOf,
  type Origin,
} from './declared.js';
import { functionOf } from './definitions.js';
import type { Definition } from './locate.js';
import { childrenOf, nameOf, unwrapped } from './syntax-tree.js';

/** What the source shows of a test that passed with no assertion counted. */
export type Found =
  /** A check that leaves no count when it holds: a `throw`, a `fail()` that was not reached, a bare `assert(x)`. */
  | { kind: 'check' }
  /** An assertion that we would have counted, had it run. */
  | { kind: 'assertion'; site: Site }
  | { kind: 'library'; name: string; site: Site }
  /** Something that may be a check: a call that we cannot follow, or a wait that can time out. */
  | { kind: 'unsure' }
  | { kind: 'nothing' };

/** The first of these that a test has is the answer. */
const RANKS = ['check', 'assertion', 'library', 'unsure', 'nothing'];

const CHECKING_WORD = /assert|expect|should|verif|refute|assume|ensure|^must|^check/i;

/** The paths of test helpers. A `throw` in any other file belongs to the code under test. */
const HELPER = /(?:^|[/._-])(?:tests?|specs?|helpers?|support|checks?|assert\w*)(?:$|[/._-])/i;

/** The packages whose other functions check nothing: Node's own, and those that we count. */
const KNOWN_PACKAGE =
  /^(?:chai|sinon|supertest|mocha|assert|fs|path|os|util|url|events|stream|https?2?|net|timers|crypto|zlib|vm|child_process|process)(?:$|[/-])/;

const BUILT_IN = /^(?:[A-Z]|(?:set|clear)[A-Z]|parse[IF]|(?:require|fetch|queueMicrotask|structuredClone)$)/;

/** The most functions to read for one test. */
const MAX_FUNCTIONS = 50;

/** Searches a test, and the functions of its spec and its helpers that it names. `isChais` is asked about globals. */
export function findCheck(test: Definition, isChais: (name: string) => boolean): Found {
  const { file: spec = '', body = '' } = test;
  const start = functionOf(test);
  if (!start)
    return { kind: /[{>][^]*(?:\(|throw)/.test(body) && !/\bexpect\(/.test(body) ? 'unsure' : 'nothing' };
  let best: Found = { kind: waitsForSignal(spec, start) ? 'unsure' : 'nothing' };
  const queue = new Map<AnyNode, string>([[start, spec]]);
  const isHelper = (file: string): boolean =>
    file === spec || HELPER.test(reportPath(file).replace(/^.*node_modules\//, ''));

  function note(found: Found | undefined): void {
    if (found && RANKS.indexOf(found.kind) < RANKS.indexOf(best.kind)) best = found;
  }

  function enqueue(origins: Origin[]): void {
    for (const each of origins)
      if (each.kind === 'code' && isHelper(each.file)) queue.set(each.node, each.file);
  }

  function visit(file: string, node: AnyNode, parent?: AnyNode): void {
    if (node.type === 'ThrowStatement') note({ kind: 'check' });
    else if (node.type === 'MemberExpression' && nameOf(node) === 'should') {
      const site = siteOfNode(file, node);
      note(isChais('should') ? { kind: 'assertion', site } : { kind: 'library', name: 'should', site });
    } else if (node.type === 'CallExpression') {
      const origins = originsOf(file, node.callee);
      const isUsed =
        !/^(?:ExpressionStatement|ArrowFunctionExpression|ReturnStatement|AwaitExpression)$/.test(
          parent?.type ?? '',
        );
      for (const origin of origins) note(judgeCall({ file, call: node, isUsed }, origin, isChais, isHelper));
      // A function may also be passed on by its name, or be a method of an object that we cannot trace.
      const passed = node.arguments.flatMap((each) =>
        each.type === 'Identifier' ? originsOf(file, each) : [],
      );
      const methods =
        node.callee.type === 'MemberExpression' ? declaredAt(file, `.${nameOf(node.callee)}`, node) : [];
      enqueue([...origins, ...passed.filter((each) => each.kind === 'code' && isFunction(each.node))]);
      enqueue(methods.flatMap(({ value }) => (isFunction(value) ? { kind: 'code', file, node: value } : [])));
    }
    for (const child of childrenOf(node)) visit(file, child, node);
  }

  let left = MAX_FUNCTIONS;
  for (const [node, file] of queue) {
    if (left-- === 0) return best.kind === 'nothing' ? { kind: 'unsure' } : best;
    visit(file, node);
  }
  return best;
}

/** Whether a test ends only when the code under test calls back. It fails if that never happens. */
function waitsForSignal(file: string, test: AnyNode): boolean {
  if (!isFunction(test)) return false;
  const text = sourceTextOf(file, test.body).replace(/\bset(?:Timeout|Immediate)\(\w+/g, '');
  if (/\bnew Promise\b[^]*\.(?:on|once|addEventListener)\(|\bonce\(|\breject\(/.test(text)) return true;
  const done = nameOf(test.params[0]);
  if (done === undefined || done === 'this') return false;
  const statements = test.body.type === 'BlockStatement' ? test.body.body : [test.body];
  const isPlainCall = (node: AnyNode): boolean => sourceTextOf(file, node).replace(';', '') === `${done}()`;
  return !statements.some(isPlainCall) && text.split(/[^\w$]+/).includes(done);
}

interface CallInFile {
  file: string;
  call: CallExpression;
  /** Whether its result is stored or passed on. That of an assertion is not. */
  isUsed: boolean;
}

function judgeCall(
  { file, call, isUsed }: CallInFile,
  origin: Origin,
  isChais: (name: string) => boolean,
  isHelper: (file: string) => boolean,
): Found | undefined {
  const { names } = pathOfChain(call.callee);
  const site = siteOfNode(file, call);
  const soundsLikeCheck = names.some((name) => CHECKING_WORD.test(name));
  const isDirect = unwrapped(call.callee).type === 'Identifier';
  if (names.at(-1) === 'fail' && (soundsLikeCheck || origin.kind === 'package')) return { kind: 'check' };
  // `assert.ok(false)` and `expect(true).to.be.false` guard a path that must not be taken.
  const [subject] = call.arguments;
  const isGuard = subject?.type === 'Literal' && typeof subject.value === 'boolean';
  const counted: Found = isGuard ? { kind: 'check' } : { kind: 'assertion', site };
  switch (origin.kind) {
    case 'package': {
      const { name, members } = origin;
      if (name === 'assert' && members.length === 0) return { kind: 'check' };
      if (/^assert\b/.test(name) || (name === 'chai' && /^(?:expect|assert)$/.test(members[0] ?? '')))
        return counted;
      if (KNOWN_PACKAGE.test(name)) break;
      // A method of something that the package made, such as `app.use()`, is no function of the package.
      const isOwnFunction = members.length <= names.length && !isUsed && !isMade(file, call);
      return soundsLikeCheck || isOwnFunction ? { kind: 'library', name, site } : undefined;
    }
    case 'global':
      if (/^(?:expect|assert|should)$/.test(origin.name))
        return isChais(origin.name) ? counted : { kind: 'library', name: origin.name, site };
      if (isDirect && !BUILT_IN.test(origin.name)) return { kind: 'unsure' };
      break;
    case 'unknown':
      if (isDirect && isHelper(origin.file) && !/^(?:done|resolve|cb|callback|next)$/.test(names[0] ?? ''))
        return { kind: 'unsure' };
      break;
    case 'code':
      if (isFunction(origin.node) && isHelper(origin.file)) return undefined;
  }
  return soundsLikeCheck ? { kind: 'unsure' } : undefined;
}

/** Whether a call starts at a variable that holds the result of another call. */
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
