import type { IncomingMessage } from 'node:http';
import { text } from 'node:stream/consumers';
import { readText } from './files.js';
import { OWN_FOLDER } from './modules.js';
import { PAGE_FOLDER, type Reply } from './page-protocol.js';
import { join } from './paths.js';
import { reasonOf } from './safe-reads.js';

export type Request = IncomingMessage;

/** The largest message to take from a page. A capture of a long page takes a few megabytes. */
const MAX_MEGABYTES = 256;

/** The path of one of the bundles that run in a page. */
export const bundleFile = (name: string): string => join(OWN_FOLDER, 'browser', `${name}.js`);

export const bundleText = (name: string): string => readText(bundleFile(name), MAX_MEGABYTES);

/** A browser lets only the server's own pages send JSON without asking first, so other sites are kept out. */
export const isQuestion = ({ method, url = '', headers }: Request): boolean =>
  method === 'POST' &&
  url.replace(/\?.*/, '').endsWith(`${PAGE_FOLDER}/ask`) &&
  headers['content-type'] === 'application/json';

/** Reads a page's question, and returns the text of the reply. It never rejects. */
export async function replyTo(
  request: Request,
  answer: (question: unknown, args: unknown[]) => unknown,
): Promise<string> {
  try {
    if (Number(request.headers['content-length']) > MAX_MEGABYTES * 2 ** 20)
      throw new Error(`the message is larger than the limit of ${MAX_MEGABYTES} MB`);
    const { question, args } = JSON.parse(await text(request)) as Record<string, unknown>;
    return JSON.stringify({
      answer: await answer(question, Array.isArray(args) ? args : []),
    } satisfies Reply);
  } catch (error) {
    return JSON.stringify({ error: reasonOf(error) } satisfies Reply);
  }
}
