import { fieldOf } from '../../platform/safe-reads.js';
import type { Mocha } from './mocha-internals.js';

/** Mocha's own table does not tell these apart, since it also keeps each reporter that it has loaded. */
export const BUILT_IN_REPORTERS = new Set(
  'doc dot json json-stream landing list markdown min nyan progress spec tap xunit'.split(' '),
);

export function hasBuiltInReporter(mocha: Mocha): boolean {
  const table = fieldOf(mocha.constructor, 'reporters');
  return [...BUILT_IN_REPORTERS].some((name) => fieldOf(table, name) === mocha._reporter);
}
