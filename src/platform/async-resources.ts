import { createHook, executionAsyncResource } from 'node:async_hooks';
import { promiseHooks } from 'node:v8';
import { guarded } from './guard.js';
import { host } from './host.js';
import { swap } from './originals.js';

/** The timer, socket or request whose callback runs now. */
export const currentResource: () => object = host.isNode ? executionAsyncResource : () => globalThis;

/**
 * Calls `listener` for each new timer, socket, request and the like, but not for promises: Node would put two visible
 * symbols on each promise, which changes how it prints and compares. Returns the function that stops it.
 */
export function onNewResource(listener: (type: string, resource: object) => void): () => void {
  if (!host.isNode) return () => {};
  const init = guarded((_id: number, type: string, _trigger: number, resource: object) => {
    if (type !== 'PROMISE') listener(type, resource);
  });
  const hook = createHook({ init, trackPromises: false } as { init: typeof init });
  // Older versions of Node ignore `trackPromises`. So we disable `promiseHooks.createHook` while our hook is enabled,
  // unless the project's own hooks need it. An async function makes a native promise, whatever the global Promise is.
  const isUsedByOthers = Object.getOwnPropertySymbols((async () => {})()).length > 0;
  const undo = isUsedByOthers ? undefined : swap(promiseHooks, 'createHook', () => () => {});
  try {
    hook.enable();
  } finally {
    undo?.();
  }
  return () => void hook.disable();
}
