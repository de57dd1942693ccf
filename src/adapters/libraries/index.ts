import type { Library } from './library.js';
import { nodeAssert } from './node-assert.js';
import { sinon } from './sinon.js';
import { supertest } from './supertest.js';

const LIBRARIES: Library[] = [nodeAssert, sinon, supertest];

/** Patches the libraries that the specs have loaded. The tests must wait for the promise, if there is one. */
export function watchLibraries(specs: string[]): Promise<void> | undefined {
  const waits = LIBRARIES.flatMap((watch) => watch(specs) ?? []);
  return waits.length > 0 ? Promise.allSettled(waits).then(() => undefined) : undefined;
}
