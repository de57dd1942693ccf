import { fieldOf } from '../../platform/safe-reads.js';

/** Calls `listener` for each matcher of WebdriverIO's global `expect`. That is Jest's, which keeps a count of them. */
export function watchGlobalExpect(listener: () => void): void {
  const getState = fieldOf(Reflect.get(globalThis, 'expect'), 'getState');
  if (typeof getState !== 'function') return;
  const state = getState() as { assertionCalls: number };
  let calls = state.assertionCalls;
  Object.defineProperty(state, 'assertionCalls', {
    get: () => calls,
    set(value: number) {
      if (value > calls) listener();
      calls = value;
    },
  });
}
