import type { Run } from '../../adapters/mocha/run.js';
import { fieldOf, isObject, reasonOf, textOf } from '../../platform/safe-reads.js';
import { base64Of, recordPages, takePages } from './take.js';

/** A page's HTML, and its PNG as bytes, Base64 or a data URL. */
export interface FailureSnapshot {
  snapshot?: string;
  screenshot?: Uint8Array | string;
}

export interface Collected extends FailureSnapshot {
  description?: string;
  stack?: string;
  /** The error, or whether there was one. */
  failure?: unknown;
  pass?: boolean;
  /** An earlier result of `takeFailureSnapshot`, used if no page is given. A boolean is accepted and ignored. */
  earlySnapshot?: FailureSnapshot | boolean;
}

export function checkCollected(given: unknown): void {
  const [snapshot, screenshot] = [fieldOf(given, 'snapshot') ?? '', fieldOf(given, 'screenshot') ?? ''];
  const isImage = typeof screenshot === 'string' || screenshot instanceof Uint8Array;
  if (isObject(given) && typeof snapshot === 'string' && isImage) return;
  throw new TypeError(
    'collectFailureSnapshot() takes { description, stack, snapshot, screenshot }: HTML as text, a PNG as bytes or Base64',
  );
}

/** Records the page that the caller gave, or else the current pages. */
export async function collect(run: Run, given: Collected): Promise<void> {
  const { failure, pass, earlySnapshot } = given;
  const reason =
    isObject(failure) || typeof failure === 'string' ? (textOf(failure, 'stack') ?? reasonOf(failure)) : '';
  const subject = {
    description: textOf(given, 'description') ?? 'capture',
    stack: textOf(given, 'stack') ?? reason,
    failed: Boolean(failure) || (pass !== true && failure !== false),
  };
  const { snapshot, screenshot } =
    isObject(earlySnapshot) && !given.snapshot && !given.screenshot ? earlySnapshot : given;
  // A page that was given is recorded synchronously, so that a caller who does not await loses nothing.
  const pages =
    typeof snapshot === 'string' || screenshot
      ? [{ snapshot: snapshot ?? undefined, screenshot: screenshot ? base64Of(screenshot) : undefined }]
      : await takePages();
  recordPages(run, subject, pages.length > 0 ? pages : [{ note: 'there was no page to capture' }]);
}
