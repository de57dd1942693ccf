import { hasTraps } from '../inert.js';
import { isComposite, peek } from '../reading.js';

/** The most characters of a body to search. A stack comes near its start. */
const MAX_SEARCHED = 20_000;

const ENTITIES: Record<string, string> = { nbsp: ' ', lt: '<', gt: '>', quot: '"', '#39': "'", amp: '&' };

/** Matches a stack: "TypeError: message", a few more lines of the message, and the frames. */
const STACK =
  /^((?:[A-Z][\w$]{0,60})?(?:Error|Exception))(?: \[\w+\])?(?:: (.*(?:\n.*){0,20}?))?(?:\n +at .+)+/m;

/** An Error that was read from its printed stack. */
export interface SentError {
  name: string;
  message: string;
  stack: string;
}

/** Finds a stack in the body of a response: in its text, its HTML, or a field of its JSON. */
export function errorInBody(body: unknown, depth = 3): SentError | undefined {
  if (isComposite(body) && depth > 0 && !hasTraps(body)) {
    const parts = Object.keys(body).slice(0, 20);
    return parts.map((key) => errorInBody(peek(body, key), depth - 1)).find(Boolean);
  }
  if (typeof body !== 'string') return undefined;
  const start = body.slice(0, MAX_SEARCHED);
  const [stack, name = '', message = ''] = STACK.exec(/^\s*</.test(start) ? textOfHtml(start) : start) ?? [];
  return stack === undefined ? undefined : { name, message, stack };
}

const textOfHtml = (html: string): string =>
  html
    .replace(/(?:<[^<>]*>)+/g, '\n')
    .replace(/&(#?\w+);/g, (whole, name: string) => ENTITIES[name] ?? whole);
