import { observed } from '../../observe/attempt.js';
import { guarded } from '../../platform/guard.js';
import { apply, getOwnPropertyDescriptor } from '../../platform/originals.js';
import { processState } from '../../platform/process-state.js';
import type { Assertion, ChaiModule, Member } from './chai-internals.js';
import { CONNECTIVES } from './connectives.js';
import { runStep, runWhole, watchChecks, WRAPPED } from './steps.js';

const NOT_MEMBERS = new Set(['constructor', 'assert', '_obj', '__flags', '__methods']);

declare module '../../platform/process-state.js' {
  interface ProcessState {
    wrappers?: WeakSet<object>;
  }
}

const wrappers = (processState.wrappers ??= new WeakSet());
/** Bound now, since a test may be spying on `WeakSet.prototype.has` when an assertion asks. */
const isWrapper = wrappers.has.bind(wrappers);

function remember<Wrapper extends object>(wrapper: Wrapper): Wrapper {
  wrappers.add(wrapper);
  return wrapper;
}

/** Makes a property or method of `Assertion.prototype` report to us, unless it does already. */
export const watchMember = guarded((prototype: object, name: string): void => {
  const descriptor = getOwnPropertyDescriptor(prototype, name) as
    { get?: Member; value?: unknown; configurable?: boolean } | undefined;
  const member = descriptor?.get ?? descriptor?.value;
  if (typeof member !== 'function' || isWrapper(member) || NOT_MEMBERS.has(name)) return;
  // Methods are wrapped in a proxy, which keeps Chai's guards against `equal.length` and misspelt properties.
  const handler: ProxyHandler<Member> = {
    apply: (method, self: Assertion, args) => runStep(method, self, name, args),
  };
  if (!descriptor?.get) {
    Reflect.defineProperty(prototype, name, { value: remember(new Proxy(member as Member, handler)) });
    return;
  }
  const isConnective = CONNECTIVES[name];
  function get(this: Assertion): unknown {
    // Chai and `assert.*` read many connectives themselves. Those reads tell us nothing, so we skip them for speed.
    if (isConnective && observed.inside) return apply(member as Member, this, []);
    const next = runStep(member as Member, this, name);
    // A chainable method is a getter that returns the method.
    return typeof next === 'function' ? new Proxy(next as Member, handler) : next;
  }
  Reflect.defineProperty(prototype, name, { get: remember(get) });
});

/** Chai cuts an error's stack at `assert[name]`. So a wrapper must be a real function, shared by all its aliases. */
function watchFunctions(holder: object, names: string[]): void {
  const byOriginal = new Map<unknown, Member>();
  for (const name of names) {
    const original: unknown = Object.getOwnPropertyDescriptor(holder, name)?.value;
    if (typeof original !== 'function' || isWrapper(original)) continue;
    if (!byOriginal.has(original)) byOriginal.set(original, wholeAssertion(original as Member, name));
    Reflect.set(holder, name, byOriginal.get(original));
  }
}

function wholeAssertion(original: Member, name: string): Member {
  function assertion(this: unknown, ...args: unknown[]): unknown {
    return runWhole(original, this, name, args);
  }
  // Plugins find the message argument by the function's length. Copy descriptors, since a getter may throw if read.
  for (const key of Reflect.ownKeys(original)) {
    // Chai 4's functions have these two, and to read either walks the stack.
    if (key === 'arguments' || key === 'caller') continue;
    Reflect.defineProperty(assertion, key, { ...Object.getOwnPropertyDescriptor(original, key) });
  }
  return remember(Object.defineProperty(assertion, WRAPPED, { value: original }));
}

/** Keeps our wrapper of `assert` outermost, where its caller is the code that judged, even if a plugin overwrote it. */
export function watchCheckMethod({ Assertion: { prototype }, util }: ChaiModule): void {
  const check = prototype['assert'] as Member;
  if (!isWrapper(check)) prototype['assert'] = remember(watchChecks(check, util?.eql));
}

/** Watches all that Chai and its plugins have defined so far. */
export function watchMembers(chai: ChaiModule): void {
  const { assert, expect } = chai;
  const { prototype } = chai.Assertion;
  watchCheckMethod(chai);
  for (const name of Object.getOwnPropertyNames(prototype)) watchMember(prototype, name);
  watchFunctions(assert, Object.keys(assert));
  watchFunctions(expect, ['fail']);
}
