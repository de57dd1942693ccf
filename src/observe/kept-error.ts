import { Weak } from '../platform/originals.js';
import { isObject, reasonOf, textOf } from '../platform/safe-reads.js';
import { frameLinesOf, type Site } from '../platform/site.js';

/** A site as text. Until its stack is read, a site holds the functions of its frames, and so their variables. */
export const asText = (site: Site): Site => ({ stack: ['', ...frameLinesOf(site)].join('\n') });

/** What we remember of an error that Mocha has not got. The error holds the test's values, so it may be collected. */
export class KeptError {
  readonly message: string;
  readonly site: Site;
  readonly #name: string;
  readonly #error: { deref(): unknown };

  /** `site` is needed for an error that has no stack yet. */
  constructor(error: unknown, site = error as Site) {
    this.message = reasonOf(error);
    this.site = asText(site);
    this.#name = textOf(error, 'name') ?? 'Error';
    this.#error = isObject(error) ? new Weak(error) : { deref: () => error };
  }

  is(error: unknown): boolean {
    return error !== undefined && this.#error.deref() === error;
  }

  /** The error itself, or a copy with its name, message and frames. */
  get error(): unknown {
    const [name, { message, site }] = [this.#name, this];
    const kept = this.#error.deref();
    if (kept !== undefined || !(this.#error instanceof Weak)) return kept;
    return Object.assign(new Error(message), { name, stack: `${name}: ${message}${site.stack}` });
  }
}
