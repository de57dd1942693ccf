import { shared } from './shared.js';

const caches = shared('per run', () => new Map<string, unknown>());

/** A cache that is emptied between runs, since `--watch` runs again because files have changed. */
export function perRun<Cache>(name: string, create: () => Cache): () => Cache {
  return () => {
    if (!caches.has(name)) caches.set(name, create());
    return caches.get(name) as Cache;
  };
}

export function emptyRunCaches(): void {
  caches.clear();
}
