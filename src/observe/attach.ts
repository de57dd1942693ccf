import { fieldOf } from '../platform/errors.js';
import { shared } from '../platform/shared.js';
import type { ChaiModule } from './chai-internals.js';
import { useChecksCounter } from './checks-counter.js';
import { CONNECTIVES } from './dangling.js';
import { watchCheckMethod, watchMember, watchMembers } from './members.js';
import { addPlans } from './plans.js';
import { observed } from './state.js';
import { openChain } from './step.js';

/** By their `Assertion`, since one copy of Chai has several exports objects. */
export const attached = shared('attached', () => new Map<unknown, ChaiModule>());

export const isChai = (value: unknown): value is ChaiModule =>
  ['Assertion', 'expect', 'assert', 'use'].every((name) => typeof fieldOf(value, name) === 'function');

export function attachChai(chai: ChaiModule): void {
  if (attached.has(chai.Assertion)) return;
  attached.set(chai.Assertion, chai);
  useChecksCounter(chai);
  watchCheckMethod(chai);
  watchMembers(chai);
  addPlans(chai);
  watchNewAssertions(chai);
  watchLaterPlugins(chai);
}

const usesProxy = shared('uses proxy', () => new Map<ChaiModule, boolean>());

/** A bare `expect(x)` touches no prototype, and `expect` cannot be replaced; but each new Assertion reads this setting. */
function watchNewAssertions(chai: ChaiModule): void {
  const { config, Assertion } = chai;
  let { useProxy } = config;
  usesProxy.set(chai, useProxy);
  Object.defineProperty(config, 'useProxy', {
    get() {
      if (!observed.inside) openChain(Assertion);
      return useProxy;
    },
    set(value: boolean) {
      usesProxy.set(chai, (useProxy = value));
    },
  });
}

/**
 * Nothing announces a plugin on Chai 5 and 6. But Chai's proxy looks each name up in this list just before it reads
 * the property, which is in time to watch a member that is new or was overwritten.
 */
function watchLaterPlugins({ config, Assertion: { prototype } }: ChaiModule): void {
  function indexOf(this: unknown[], name: string): number {
    if (!observed.inside && name !== '__flags' && !CONNECTIVES.has(name)) watchMember(prototype, name);
    return Array.prototype.indexOf.call(this, name);
  }
  let keys: unknown;
  function set(value: unknown): void {
    keys = value;
    if (Array.isArray(value))
      Reflect.defineProperty(value, 'indexOf', { value: indexOf, configurable: true });
  }
  set(config.proxyExcludedKeys);
  Object.defineProperty(config, 'proxyExcludedKeys', { get: () => keys, set });
}

/** Without Chai's proxy, a new plugin is noticed only when the next test starts. */
export function watchPluginsWithoutProxy(): void {
  for (const [chai, hasProxy] of usesProxy) if (!hasProxy) watchMembers(chai);
}
