import { observed } from '../../observe/attempt.js';
import { noteOtherAssertion, noteOtherFailure } from '../../observe/chains.js';
import { callSites } from '../../platform/call-sites.js';
import { guarded, shielded } from '../../platform/guard.js';
import { loadFile } from '../../platform/modules.js';
import { hasLoadedBuiltin } from '../../platform/node-modules.js';
import { defineProperty, getOwnPropertyDescriptor } from '../../platform/originals.js';
import { dirname } from '../../platform/paths.js';
import { fieldOf } from '../../platform/safe-reads.js';
import { withoutStubs } from '../../platform/stubs.js';
import { originOf, pathOf } from '../../stacks/frames.js';
import { isTestHelper } from '../../stacks/test-code.js';
import { currentMoments, needsPatch, type Library } from './library.js';

// Node compares its functions with the members of `assert`, so each member must stay the function that it was.
// We count through getters that return it. A function that a spec has destructured therefore goes uncounted.

/** Node, packages and the code under test call node:assert to guard themselves. That is no assertion of the test. */
type Caller = 'tests' | 'others' | 'named exports';

/** The most callers to look up in one test. Further calls are taken to come from where the last one did. */
const MAX_LOOKUPS = 1000;

/** After this many callers in a row were test code, only one call in `SAMPLE` is looked up, until one is not. */
const TRUSTED_AFTER = 1000;
const SAMPLE = 53;

const lookups = { of: undefined as unknown, count: 0, inARow: 0 };

const specFolders = new Set<string>();
const callers = Object.create(null) as Record<string, Caller>;

/** A lookup takes microseconds, and a package may assert in its innermost loop. So not each call gets one. */
function callerOf(below: Function): Caller {
  if (lookups.of !== observed.running) [lookups.of, lookups.count] = [observed.running, 0];
  if (lookups.inARow >= TRUSTED_AFTER && ++lookups.inARow % SAMPLE !== 0) return 'tests';
  if (observed.running && lookups.count++ >= MAX_LOOKUPS) {
    doubtCount();
    return lookups.inARow > 0 ? 'tests' : 'others';
  }
  // A built-in such as `Reflect.get` has no file.
  const calls = callSites(below, 2);
  const script = calls[0]?.getFileName() ?? calls[1]?.getFileName() ?? '';
  const caller = (callers[script] ??= withoutStubs(() => classify(script)));
  lookups.inARow = caller === 'tests' ? lookups.inARow + 1 : 0;
  return caller;
}

function classify(script: string): Caller {
  if (script.startsWith('node:internal/bootstrap/')) return 'named exports';
  // A call without a caller comes from a promise: `load().then(ok)`.
  if (script === '') return 'tests';
  const file = pathOf(script);
  return specFolders.has(dirname(file)) || (originOf(file) === 'user' && isTestHelper(file))
    ? 'tests'
    : 'others';
}

function doubtCount(): void {
  if (observed.running?.kind === 'attempt') observed.running.isCountUnsure = true;
}

const count = guarded((below: Function): Caller => {
  const caller = callerOf(below);
  if (caller === 'tests') noteOtherAssertion();
  return caller;
});

/**
 * No getter sees the use of a named import, so Node's ES module gets proxies. The engine asks this handler for the
 * `apply` trap, gets none, and calls the function itself. A frame of ours would change the message of `ok`.
 */
const COUNTING: ProxyHandler<Function> = Object.defineProperty({}, 'apply', {
  get: function trap() {
    count(trap);
  },
});

interface Member {
  holder: object;
  name: string;
  value: Function;
  getter: PropertyDescriptor;
}

let members: Member[] = [];
let arePlain = true;

function memberOf(holder: object, name: string, value: Function, namedExport: Function): Member {
  function get(): Function {
    return count(get) === 'named exports' ? namedExport : value;
  }
  function set(this: object, replacement: unknown): void {
    makePlain();
    Reflect.set(holder, name, replacement, this);
  }
  return { holder, name, value, getter: { get, set } };
}

/** Gives back the plain members, since libraries refuse to put a stub on a getter. */
const makePlain = shielded(() => {
  for (const { holder, name, value, getter } of members) {
    if (getOwnPropertyDescriptor(holder, name)?.get === getter.get)
      defineProperty(holder, name, { value, writable: true });
  }
  arePlain = true;
  doubtCount();
});

/** Puts the getters in place, unless a member is a stub. Returns whether they are. It is called before each test. */
export function countNodeAssert(): boolean {
  const isIntact = ({ holder, name, value }: Member): boolean =>
    getOwnPropertyDescriptor(holder, name)?.value === value;
  // The mocks of node:test give no sign before they refuse a getter.
  if (hasLoadedBuiltin('test')) makePlain();
  else if (arePlain && members.every(isIntact)) {
    for (const { holder, name, getter } of members) defineProperty(holder, name, getter);
    arePlain = false;
  }
  return !arePlain;
}

/** Gives back the plain members if a library is about to put a stub on node:assert. */
export function beforeStubOn(target: unknown): void {
  if (target === members[0]?.holder || target === members[members.length - 1]?.holder) makePlain();
}

/** Before sinon puts a stub on an object, it reads a member that the object inherits. This prototype hears that. */
const ON_INHERITED_READ: ProxyHandler<object> = {
  get(prototype, key, receiver) {
    if (key === Symbol.toStringTag || key === 'hasOwnProperty') beforeStubOn(receiver);
    return Reflect.get(prototype, key, receiver) as unknown;
  },
};

export const nodeAssert: Library = (specs) => {
  for (const spec of specs) specFolders.add(dirname(spec));
  for (const script in callers) delete callers[script];

  const assert = loadFile('node:assert');
  if (!needsPatch(assert)) return void countNodeAssert();
  const proxies = new Map<Function, Function>();
  members = [assert['strict'] as object, assert].flatMap((holder) => {
    Reflect.setPrototypeOf(holder, new Proxy(Object.create(Function.prototype) as object, ON_INHERITED_READ));
    return Object.entries(holder).flatMap(([name, value]: [string, unknown]) => {
      if (typeof value !== 'function' || /^[A-Z]|^strict$/.test(name)) return [];
      proxies.set(value, proxies.get(value) ?? new Proxy(value, COUNTING));
      return memberOf(holder, name, value, proxies.get(value) ?? value);
    });
  });
  countNodeAssert();
  hearFailures(fieldOf(assert['AssertionError'], 'prototype') as object);
};

/** Each AssertionError assigns its `operator`, after `actual` and `expected`, and a setter hears that. */
function hearFailures(prototype: object): void {
  const hear = shielded((error: object, operator: unknown) => {
    noteOtherFailure(error, operator === 'fail');
    currentMoments()?.assertionFails.emit(error, {
      library: 'node:assert',
      name: typeof operator === 'string' ? operator : '',
      subject: fieldOf(error, 'actual'),
      args: [fieldOf(error, 'expected')],
    });
  });
  defineProperty(prototype, 'operator', {
    configurable: true,
    set(this: object, value: unknown) {
      defineProperty(this, 'operator', { value, writable: true, enumerable: true, configurable: true });
      hear(this, value);
    },
  });
}
