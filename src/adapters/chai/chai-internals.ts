import type { Chain } from '../../observe/attempt.js';

export type Member = (this: unknown, ...args: unknown[]) => unknown;

/** Chai copies its flags from each link of a chain to the next. Our flag, `lucid`, says which chain that is. */
export interface Flags {
  object?: unknown;
  message?: string;
  negate?: boolean;
  /** The function whose caller becomes the top frame of a failure, and whether it may still be replaced. */
  ssfi?: unknown;
  lockSsfi?: boolean;
  lucid?: Chain;
  /** Set on a chain of `expect.soft`. A line that misses again is then in a loop, and is not being polled. */
  lucidSoft?: boolean;
  [name: string]: unknown;
}

export interface Assertion {
  /** Read directly: `util.flag` goes through Chai's proxy once for each flag. */
  __flags?: Flags;
  /** chai-as-promised makes a chain thenable by assigning this. */
  then?: Member;
}

/** What Chai 4, 5 and 6 have in common. */
export interface ChaiModule {
  Assertion: Member & { prototype: Record<string, unknown> };
  config: { useProxy: boolean; proxyExcludedKeys?: unknown };
  util?: { eql?: unknown };
  expect: Member & { fail: Member; soft?: unknown };
  assert: Member;
  use(plugin: (chai: object, utils: object) => void): unknown;
}
