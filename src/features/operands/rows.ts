import type { Spy } from '../../adapters/libraries/spy-records.js';

/** A failed assertion of any library. */
export interface Asserted {
  /** Absent for Chai. */
  library?: string;
  name: string;
  subject: unknown;
  args: unknown[];
  flags?: Readonly<Record<string, unknown>>;
}

/** Whether an assertion is one of `expect.soft`, whose failure is reported though the test goes on. */
export const isSoft = ({ flags }: Asserted): boolean => flags?.['lucidSoft'] === true;

/** A live value, under the name that the source gives it. */
export interface Row {
  label: string;
  value: unknown;
  /** Set where the value comes from a secret that the label does not name. */
  isSecret?: boolean;
  /** Set for the `key` of a loop over an object, which is a property's name and not a secret key. */
  isName?: boolean;
  /** Whether to print a string as lines of text, as for the error output of a process. */
  isText?: boolean;
  /** Set for the body of a response. */
  isBody?: boolean;
  note?: string;
}

/** A question that the expression put to a spy: `send.calledWith(mail)`, `send.callCount`. */
export interface SpyQuestion {
  spy: Spy;
  name: string;
  args: unknown[] | undefined;
}

export interface Section {
  title: string;
  rows: Row[];
}
