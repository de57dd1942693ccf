import { createHook, executionAsyncResource } from 'node:async_hooks';
import { promiseHooks } from 'node:v8';

/** The timer, socket or request whose callback runs now. */
export const currentResource = (): object => executionAsyncResource();

/**
 * Calls `listener` for each new timer, socket, request and the like, but not for promises: Node would put two visible
 * symbols on each promise, which changes how it prints and compares. Returns the function that stops it.
 */
export function onNewResource(listener: (type: string, resource: object) => void): () => void {
  function init(_id: number, type: string, _trigger: number, resource: object): void {
    if (type !== 'PROMISE') listener(type, resource);
  }
  const hook = createHook({ init, trackPromises: false } as { init: typeof init });
  // Older versions of Node ignore `trackPromises`. So we disable `promiseHooks.createHook` while our hook is enabled,
  // unless the project's own hooks need it.
  const original: unknown = Reflect.get(promiseHooks, 'createHook');
  // An async function makes a native promise, even where the project has replaced the global Promise.
  const isUsedByOthers = Object.getOwnPropertySymbols((async () => {})()).length > 0;
  if (!isUsedByOthers) Reflect.set(promiseHooks, 'createHook', () => () => {});
  try {
    hook.enable();
  } finally {
    Reflect.set(promiseHooks, 'createHook', original);
  }
  return () => void hook.disable();
}
