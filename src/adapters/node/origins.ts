import { promiseHooks } from 'node:v8';
import { currentStarter } from '../../observe/scope.js';
import { currentResource, onNewResource } from '../../platform/async-resources.js';
import { guarded } from '../../platform/guard.js';
import { captureSite, type Site } from '../../platform/site.js';
import { workOf } from './work-list.js';

// What `trace=true` records. Each record costs a stack, which is about 10 µs.

/** How many callbacks to follow back. A loop of timers would otherwise keep all its turns in memory. */
const MAX_DEPTH = 10;

/** The most waiting promises to keep. The newest are kept. */
const MAX_WAITS = 1000;

/** Frames to record for a promise: Node's hooks, `then`, and a library's wrappers come before the user's line. */
const WAIT_DEPTH = 6;

export class Origins {
  readonly #origins = new WeakMap<object, Site[]>();
  readonly #waits = new Map<object, { site: Site; starter: unknown }>();
  readonly stop: () => void;

  constructor() {
    const [origins, waits] = [this.#origins, this.#waits];
    const stopResources = onNewResource(function record(type, resource) {
      const origin = [captureSite(record), ...(origins.get(currentResource()) ?? []).slice(0, MAX_DEPTH)];
      origins.set(workOf(type, resource), origin);
    });
    const forget = guarded((promise: object) => void waits.delete(promise));
    // `await` and `then` make a promise that has a parent.
    const record: (promise: object, parent: unknown) => void = guarded((promise, parent) => {
      if (!parent) return;
      waits.set(promise, { site: captureSite(record, WAIT_DEPTH), starter: currentStarter() });
      if (waits.size > MAX_WAITS) waits.delete(waits.keys().next().value as object);
    });
    const stopPromises = promiseHooks.createHook({ init: record, before: forget, settled: forget });
    this.stop = () => {
      stopResources();
      stopPromises();
    };
  }

  /** The stacks that led to a piece of work, the latest first. */
  of(resource: object): Site[] {
    return this.#origins.get(resource) ?? [];
  }

  /** Where a test or hook waits for a promise, the latest first. */
  waitsOf(starter: unknown): Site[] {
    return [...this.#waits.values()]
      .flatMap((wait) => (wait.starter === starter ? wait.site : []))
      .toReversed();
  }
}
