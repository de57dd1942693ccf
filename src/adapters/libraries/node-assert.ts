import { observed } from '../../observe/attempt.js';
import { noteOtherAssertion, noteOtherFailure } from '../../observe/chains.js';
import { callSites } from '../../platform/site.js';
import { guarded, shielded } from '../../platform/guard.js';
import { loadFile } from '../../platform/modules.js';
import { hasLoadedBuiltin } from '../../platform/node-modules.js';
import { defineProperty, getOwnPropertyDescriptor } from '../../platform/originals.js';
import { processState } from '../../platform/process-state.js';
import { fieldOf } from '../../platform/safe-reads.js';
import { withoutStubs } from '../../platform/stubs.js';
import { originOf, pathOf } from '../../stacks/frames.js';
import { needsPatch, type Library } from './library.js';

// Node compares its functions with the members of `assert`, so each member must stay the function that it was.
// We count through getters that return it. A function that a spec has destructured therefore goes uncounted.

/** Node and packages call node:assert to guard themselves. That is no assertion of the test. */
type Caller = 'project' | 'others' | 'named exports';

/** The most callers to look up in one test. Further calls are taken to come from where the last one did. */
const MAX_LOOKUPS = 1000;

/** If the first so many calls of a process all came from the project, we look up only the first call of each test. */
const TRUSTED_AFTER = 1000;

const lookups = {
  of: undefined as unknown,
  inTest: 0,
  total: 0,
  hasSeenOthers: false,
  last: 'project' as Caller,
};

const callers = Object.create(null) as Record<string, Caller>;

/** A lookup captures a stack, which costs many times as much as the assertion. */
function callerOf(below: Function): Caller {
  const { running } = observed;
  if (lookups.of !== running) [lookups.of, lookups.inTest] = [running, 0];
  const isTrusted = lookups.total >= TRUSTED_AFTER && !lookups.hasSeenOthers;
  if (running && lookups.last !== 'named exports' && lookups.inTest >= (isTrusted ? 1 : MAX_LOOKUPS)) {
    if (lookups.last === 'others') doubtCount();
    return lookups.last;
  }
  // A built-in such as `Reflect.get` has no file.
  const calls = callSites(below, 2);
  const script = calls[0]?.getFileName() ?? calls[1]?.getFileName() ?? '';
  lookups.last = callers[script] ??= withoutStubs(() => classify(script));
  lookups.inTest++;
  lookups.total++;
  if (running && lookups.last === 'others') lookups.hasSeenOthers = true;
  return lookups.last;
}

function classify(script: string): Caller {
  if (script.startsWith('node:internal/bootstrap/')) return 'named exports';
  // A call without a caller comes from a promise: `load().then(ok)`.
  return script === '' || originOf(pathOf(script)) === 'user' ? 'project' : 'others';
}

function doubtCount(): void {
  if (observed.running?.kind === 'attempt') observed.running.isCountUnsure = true;
}

const count = guarded((below: Function): Caller => {
  const caller = callerOf(below);
  if (caller === 'project') noteOtherAssertion();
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

declare module '../../platform/process-state.js' {
  interface ProcessState {
    nodeAssert?: { members: Member[]; arePlain: boolean };
  }
}

const state = (processState.nodeAssert ??= { members: [] as Member[], arePlain: true });

function memberOf(holder: object, name: string, value: Function, namedExport: Function): Member {
  function get(): Function {
    if (count(get) !== 'named exports') return value;
    observed.namedImports?.add(holder === state.members[0]?.holder ? 'assert/strict' : 'assert');
    return namedExport;
  }
  function set(this: object, replacement: unknown): void {
    makePlain();
    // The getter stays where a test has frozen or sealed the module.
    if (getOwnPropertyDescriptor(holder, name)?.set !== set) Reflect.set(holder, name, replacement, this);
    else if (this === holder) throw new TypeError(`Cannot assign to read only property '${name}'`);
  }
  return { holder, name, value, getter: { get, set } };
}

/** Gives back the plain members, since libraries refuse to put a stub on a getter. */
const makePlain = shielded(() => {
  for (const { holder, name, value, getter } of state.members) {
    if (getOwnPropertyDescriptor(holder, name)?.get === getter.get)
      defineProperty(holder, name, { value, writable: true });
  }
  state.arePlain = true;
  doubtCount();
});

/** Matches code that may hand the module to a function: `spyOn(assert, 'ok')`. A wrong match only loses a count. */
const PASSES_MODULE = /assert[_\d]*(?:\.default|\.strict)?\s*[,)]/i;

/** Puts the getters in place for a test or hook with this code, unless it may use a stub. Returns whether they are. */
export function countNodeAssert(code = ''): boolean {
  const isIntact = ({ holder, name, value }: Member): boolean =>
    getOwnPropertyDescriptor(holder, name)?.value === value;
  // The mocks of node:test give no sign before they refuse a getter.
  if (hasLoadedBuiltin('test') || PASSES_MODULE.test(code)) makePlain();
  else if (state.arePlain && state.members.every(isIntact)) {
    for (const { holder, name, getter } of state.members) defineProperty(holder, name, getter);
    state.arePlain = false;
  }
  return !state.arePlain;
}

/** Gives back the plain members if a library is about to put a stub on node:assert. */
export function beforeStubOn(target: unknown): void {
  if (target === state.members[0]?.holder || target === state.members[state.members.length - 1]?.holder)
    makePlain();
}

/** Before sinon puts a stub on an object, it reads a member that the object inherits. This prototype hears that. */
const ON_INHERITED_READ: ProxyHandler<object> = {
  get(prototype, key, receiver) {
    if (key === Symbol.toStringTag || key === 'hasOwnProperty') beforeStubOn(receiver);
    return Reflect.get(prototype, key, receiver) as unknown;
  },
};

export const nodeAssert: Library = () => {
  observed.namedImports ??= new Set();
  for (const script in callers) delete callers[script];

  const assert = loadFile('node:assert');
  if (!needsPatch(assert)) return void countNodeAssert();
  const proxies = new Map<Function, Function>();
  state.members = [assert['strict'] as object, assert].flatMap((holder) => {
    Reflect.setPrototypeOf(holder, new Proxy(Object.create(Function.prototype) as object, ON_INHERITED_READ));
    return Object.entries(holder).flatMap(([name, value]: [string, unknown]) => {
      if (typeof value !== 'function' || /^[A-Z]|^strict$/.test(name)) return [];
      proxies.set(value, proxies.get(value) ?? new Proxy(value, COUNTING));
      return memberOf(holder, name, value, proxies.get(value) ?? value);
    });
  });
  countNodeAssert();
  // Once Node has made its ES module from the getters, the specs may load with the plain members.
  void import('node:assert/strict')
    .then(() => import('node:assert'))
    .then(
      () => observed.moments ?? makePlain(),
      () => {},
    );
  hearFailures(fieldOf(assert['AssertionError'], 'prototype') as object);
};

/** Each AssertionError assigns its `operator`, after `actual` and `expected`, and a setter hears that. */
function hearFailures(prototype: object): void {
  const hear = shielded((error: object, operator: unknown) => {
    noteOtherFailure(error, operator === 'fail');
    observed.moments?.libraryFails.emit(error, {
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
