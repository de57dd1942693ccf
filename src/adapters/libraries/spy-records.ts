import { fieldOf, isObject, textOf } from '../../platform/safe-reads.js';
import type { Site } from '../../platform/site.js';
import { types } from '../../platform/builtins.js';

export interface SpyCall {
  args: unknown[];
  /** Where the call was made. chai-spies does not record that. */
  site?: Site;
}

export interface Spy {
  library: 'sinon' | 'chai-spies';
  name: string;
  calls: SpyCall[];
}

/** What a spy of sinon or chai-spies has recorded. Neither library documents these fields, except for `args`. */
export function spyOf(value: unknown): Spy | undefined {
  if (typeof value !== 'function' || types.isProxy(value)) return undefined;
  const record = fieldOf(value, '__spy');
  const calls = record ? fieldOf(record, 'calls') : fieldOf(value, 'isSinonProxy') && fieldOf(value, 'args');
  if (!Array.isArray(calls)) return undefined;
  const sites = fieldOf(value, 'errorsWithCallStack');
  return {
    library: record ? 'chai-spies' : 'sinon',
    name: textOf(record, 'name') ?? textOf(value, 'displayName') ?? 'spy',
    calls: calls.map((args: unknown[], index) => ({ args, site: fieldOf(sites, index) as Site | undefined })),
  };
}

/** Whether a wanted argument is a `sinon.match`. */
export const isSinonMatcher = (value: unknown): boolean =>
  isObject(value) &&
  typeof fieldOf(value, 'test') === 'function' &&
  typeof fieldOf(value, 'or') === 'function';
