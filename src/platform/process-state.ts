export const VERSION = '0.1.0';

/** The state that all copies of this package in a process share. Each module declares the field that it owns, by merging into this interface. */
export interface ProcessState {
  runsStarted?: number;
}

const SLOT = Symbol.for(`mocha-lucid@${VERSION}`);

/**
 * Kept on the global object, since `--watch` and loaders can load this package twice in one process. The key is a
 * symbol, which `--check-leaks` does not see, and holds the version, so that two releases share nothing.
 */
export const processState = (Reflect.get(globalThis, SLOT) as ProcessState | undefined) ?? {};
Reflect.defineProperty(globalThis, SLOT, { value: processState });

/** A cache that starts empty in each run, since `--watch` runs again when files have changed. */
export function perRun<Cache>(create: () => Cache): () => Cache {
  let kept: { cache: Cache; run: number | undefined } | undefined;
  return () => {
    if (!kept || kept.run !== processState.runsStarted)
      kept = { cache: create(), run: processState.runsStarted };
    return kept.cache;
  };
}

export function emptyRunCaches(): void {
  processState.runsStarted = (processState.runsStarted ?? 0) + 1;
}
