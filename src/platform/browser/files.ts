import type { Stats } from 'node:fs';
import { ask } from './connection.js';

/** Each question takes milliseconds, and a page lives for one run. */
const known = new Map<string, Stats | undefined>();

export function statOf(file: string): Stats | undefined {
  if (!known.has(file)) {
    try {
      const stats = ask('stat', file);
      known.set(file, stats && ({ ...stats, isFile: () => stats.isFile } as Stats));
    } catch {
      return undefined;
    }
  }
  return known.get(file);
}

export const exists = (file: string): boolean => statOf(file) !== undefined;

export const readText = (file: string, maxMegabytes: number): string => ask('read', file, maxMegabytes);

export function removeFile(file: string): never {
  throw new Error(`a page cannot change ${file}`);
}
