import { fieldOf, isObject, reasonOf, textOf } from '../../platform/safe-reads.js';
import type { CaptureSubject } from '../../report/events.js';
import { base64Of, takePages, type PageState } from './take.js';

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

export function subjectOfCollected(given: Collected): CaptureSubject {
  const { failure, pass } = given;
  const reason =
    isObject(failure) || typeof failure === 'string' ? (textOf(failure, 'stack') ?? reasonOf(failure)) : '';
  return {
    description: textOf(given, 'description') ?? 'capture',
    stack: textOf(given, 'stack') ?? reason,
    failed: Boolean(failure) || (pass !== true && failure !== false),
  };
}

/** Returns the page that the caller gave. If the caller gave none, captures the current pages. */
export function pagesOfCollected({ earlySnapshot, ...given }: Collected): PageState[] | Promise<PageState[]> {
  const { snapshot, screenshot } =
    isObject(earlySnapshot) && !given.snapshot && !given.screenshot ? earlySnapshot : given;
  if (typeof snapshot !== 'string' && !screenshot)
    return takePages().then((pages) =>
      pages.length > 0 ? pages : [{ note: 'there was no page to capture' }],
    );
  return [{ snapshot: snapshot ?? undefined, screenshot: screenshot ? base64Of(screenshot) : undefined }];
}
