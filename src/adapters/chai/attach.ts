import { observed } from '../../observe/attempt.js';
import { apply } from '../../platform/originals.js';
import { processState } from '../../platform/process-state.js';
import { fieldOf } from '../../platform/safe-reads.js';
import type { ChaiModule, Member } from './chai-internals.js';
import { CONNECTIVES } from './connectives.js';
import { countChecks, openChain } from './steps.js';
import { watchCheckMethod, watchMember, watchMembers } from './watch-members.js';

declare module '../../platform/process-state.js' {
  interface ProcessState {
    chais?: Map<unknown, { chai: ChaiModule; usesProxy: boolean }>;
  }
}

/** The copies of Chai that we watch, by their `Assertion`, since one copy has several exports objects. */
export const attached = (processState.chais ??= new Map<never, never>());

/** Lets the features add to a copy of Chai, just before we start to watch it. */
export type ExtendChai = (chai: ChaiModule) => void;

export const isChai = (value: unknown): value is ChaiModule =>
  ['Assertion', 'expect', 'assert', 'use'].every((name) => typeof fieldOf(value, name) === 'function');

export function attachChai(chai: ChaiModule, extend: ExtendChai): void {
  if (attached.has(chai.Assertion)) return;
  const copy = { chai, usesProxy: chai.config.useProxy };
  attached.set(chai.Assertion, copy);
  extend(chai);
  const { prototype } = chai.Assertion;
  prototype['assert'] = countChecks(prototype['assert'] as Member);
  watchMembers(chai);
  watchLaterPlugins(chai);
  // A bare `expect(x)` touches no prototype, and `expect` cannot be replaced. But each new Assertion reads
  // `useProxy`, so this getter sees the chain open.
  Object.defineProperty(chai.config, 'useProxy', {
    get() {
      if (!observed.inside) openChain(chai.Assertion);
      return copy.usesProxy;
    },
    set(value: boolean) {
      copy.usesProxy = value;
    },
  });
}

/**
 * Watches plugins that are added after we attach, which Chai 5 and 6 do not announce. Chai's proxy looks each name up
 * in `proxyExcludedKeys` just before it reads the property, which is in time to watch a new or overwritten member.
 */
function watchLaterPlugins({ config, Assertion: { prototype } }: ChaiModule): void {
  function indexOf(this: unknown[], name: string): number {
    const index = apply(Array.prototype.indexOf, this, [name]);
    if (observed.inside || name === '__flags' || CONNECTIVES[name]) return index;
    watchMember(prototype, name);
    if (index < 0) observed.unusedName = name;
    return index;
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

/**
 * Catches up with plugins before each test. `watchLaterPlugins` sees none while Chai's proxy is off, and never sees a
 * replaced `Assertion.prototype.assert`.
 */
export function watchPluginsWithoutProxy(): void {
  for (const { chai, usesProxy } of attached.values()) (usesProxy ? watchCheckMethod : watchMembers)(chai);
}

/** Whether Chai or a plugin has a method of this name, plain or chainable. */
export function isMethod(name: string): boolean {
  for (const { chai } of attached.values()) {
    const { prototype } = chai.Assertion;
    if (Object.getOwnPropertyDescriptor(prototype, name)?.value ?? fieldOf(prototype['__methods'], name))
      return true;
  }
  return false;
}
