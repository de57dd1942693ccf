import { observed } from '../../observe/attempt.js';
import { noteOtherAssertion, noteOtherFailure } from '../../observe/chains.js';
import { callSites } from '../../platform/call-sites.js';
import { loadFile } from '../../platform/modules.js';
import { dirname } from '../../platform/paths.js';
import { fieldOf } from '../../platform/safe-reads.js';
import { withoutStubs } from '../../platform/stubs.js';
import { originOf, pathOf } from '../../stacks/frames.js';
import { isTestHelper } from '../../stacks/test-code.js';
import { currentMoments, needsPatch, type Library } from './library.js';

/**
 * The most callers to look up in one test. A lookup takes microseconds, and a package may assert in its innermost loop.
 * Further calls are taken to come from where the last one did.
 */
const MAX_LOOKUPS = 1000;

/** After this many callers in a row were test code, only one call in `SAMPLE` is looked up, until one is not. */
const TRUSTED_AFTER = 1000;
const SAMPLE = 53;

const lookups = { of: undefined as unknown, count: 0, inARow: 0 };

const specFolders = new Set<string>();
const verdicts = new Map<string, boolean>();

/** Node, packages and the code under test call node:assert too, to guard themselves. That is no assertion of the test. */
function isCalledByTests(below: Function): boolean {
  if (lookups.of !== observed.running) Object.assign(lookups, { of: observed.running, count: 0 });
  if (lookups.inARow >= TRUSTED_AFTER && ++lookups.inARow % SAMPLE !== 0) return true;
  if (lookups.count++ >= MAX_LOOKUPS) {
    if (observed.running?.kind === 'attempt') observed.running.isCountUnsure = true;
    return lookups.inARow > 0;
  }
  const script = callerOf(below);
  if (!verdicts.has(script))
    verdicts.set(
      script,
      withoutStubs(() => isTestCode(script)),
    );
  lookups.inARow = verdicts.get(script) ? lookups.inARow + 1 : 0;
  return lookups.inARow > 0;
}

function isTestCode(script: string): boolean {
  // A call without a caller comes from a promise or a built-in: `list.forEach(assert.ok)`.
  if (script === '') return true;
  const file = pathOf(script);
  return specFolders.has(dirname(file)) || (originOf(file) === 'user' && isTestHelper(file));
}

function countCall(): undefined {
  if (currentMoments() && isCalledByTests(countCall)) noteOtherAssertion();
}

/**
 * A wrapper would change the message of `assert.ok`, since Node reads its caller's source. With this handler the engine
 * asks for the `apply` trap, gets none, and calls the function itself. So no frame of ours is on the stack.
 */
const COUNTING: ProxyHandler<Function> = Object.defineProperty({}, 'apply', { get: countCall });

const namedImports = new Map<Function, Function>();

/** Node copies the members to the named exports of its ES module. Those get a proxy, since no getter sees their use. */
function countingGetter(original: Function): () => Function {
  if (!namedImports.has(original)) namedImports.set(original, new Proxy(original, COUNTING));
  return function get() {
    if (lookups.inARow < TRUSTED_AFTER && callerOf(get).startsWith('node:internal/bootstrap/'))
      return namedImports.get(original) as Function;
    if (currentMoments() && isCalledByTests(get)) noteOtherAssertion();
    return original;
  };
}

/** Looks past a built-in such as `Reflect.get`, which has no file. */
function callerOf(below: Function): string {
  const calls = callSites(below, 2);
  return calls[0]?.getFileName() ?? calls[1]?.getFileName() ?? '';
}

/** Node compares its functions with the members of `assert`, so each member must stay the function that it was. */
export const nodeAssert: Library = (specs) => {
  for (const spec of specs) specFolders.add(dirname(spec));
  verdicts.clear();

  const assert = loadFile('node:assert');
  if (!needsPatch(assert)) return;
  for (const holder of [assert['strict'] as object, assert]) {
    for (const [name, original] of Object.entries(holder)) {
      if (typeof original !== 'function' || /^[A-Z]|^strict$/.test(name)) continue;
      Reflect.defineProperty(holder, name, {
        get: countingGetter(original as Function),
        set: (value: unknown) => void Reflect.defineProperty(holder, name, { value, writable: true }),
      });
    }
  }
  (loadFile('node:module') as typeof import('node:module')).syncBuiltinESMExports();
  hearFailures(fieldOf(assert['AssertionError'], 'prototype') as object);
};

/** Each AssertionError assigns its `operator`, after `actual` and `expected`, and a setter hears that. */
function hearFailures(prototype: object): void {
  Reflect.defineProperty(prototype, 'operator', {
    configurable: true,
    set(this: object, value: unknown) {
      Reflect.defineProperty(this, 'operator', {
        value,
        writable: true,
        enumerable: true,
        configurable: true,
      });
      noteOtherFailure(this, value === 'fail');
      currentMoments()?.assertionFails.emit(this, {
        library: 'node:assert',
        name: typeof value === 'string' ? value : '',
        subject: fieldOf(this, 'actual'),
        args: [fieldOf(this, 'expected')],
      });
    },
  });
}
