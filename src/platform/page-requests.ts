import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import { hostname } from 'node:os';
import { readText } from './files.js';
import { OWN_FOLDER } from './modules.js';
import { PAGE_FOLDER, type Reply } from './page-protocol.js';
import { join } from './paths.js';
import { reasonOf } from './safe-reads.js';

export type Request = IncomingMessage;

/** The largest message to take from a page. A capture of a long page takes a few megabytes. */
export const MAX_MEGABYTES = 256;

/** The path of one of the bundles that run in a page. */
export const bundleFile = (name: string): string => join(OWN_FOLDER, 'browser', `${name}.js`);

export const bundleText = (name: string): string => readText(bundleFile(name), MAX_MEGABYTES);

/** A browser lets only the server's own pages send JSON without asking first, so other sites are kept out. */
export const isQuestion = ({ method, url = '', headers }: Request): boolean =>
  method === 'POST' &&
  url.replace(/\?.*/, '').endsWith(`${PAGE_FOLDER}/ask`) &&
  headers['content-type'] === 'application/json';

/** Where the runner's configuration says that browsers find its server. */
export interface Address {
  hostname?: string | undefined;
  upstreamProxy?: { hostname?: string; port?: number | string } | undefined;
}

/** The names by which a browser reaches this machine: directly, from a container, or through BrowserStack's tunnel. */
const LOCAL_NAME = /^(?:(?:.+\.)?localhost|host\.(?:docker|containers)\.internal|bs-local\.com)$/;

const urlOf = (text: string): URL | undefined => (URL.canParse(text) ? new URL(text) : undefined);

/** Another site can point a name of its own at this machine, and so pass for the server's page. It cannot use these. */
function isOwnName(name: string, address: Address): boolean {
  const given = [address.hostname, address.upstreamProxy?.hostname, hostname(), `${hostname()}.local`];
  const isAddress = isIP(name.replace(/^\[|\]$/g, '')) > 0;
  return isAddress || LOCAL_NAME.test(name) || given.some((each) => each?.toLowerCase() === name);
}

/** Says why a request does not come from one of the server's own pages, if it does not. */
function refusalOf({ headers }: Request, address: Address): string | undefined {
  const host = String(headers.host ?? headers[':authority'] ?? '');
  if (!isOwnName(urlOf(`http://${host}`)?.hostname ?? '', address))
    return `mocha-lucid does not answer at ${host}: if that is your server, set the runner's hostname to it`;
  if (headers.origin === undefined) return undefined;
  const origin = urlOf(headers.origin);
  const { upstreamProxy: proxy } = address;
  // A proxy may rewrite Host. Then the configuration, or the browser itself, tells that the page is ours.
  const hosts = proxy ? [host, `${proxy.hostname}:${proxy.port}`] : [host];
  const isSame =
    headers['sec-fetch-site'] === 'same-origin' ||
    hosts.some((each) => urlOf(`${origin?.protocol}//${each}`)?.host === origin?.host);
  if (origin && isSame && isOwnName(origin.hostname, address)) return undefined;
  return `mocha-lucid answers only the runner's own pages, and not one from ${headers.origin}`;
}

/** Counts the bytes as they come, since a request need not declare its length. Leaving the loop ends the request. */
async function bodyOf(request: Request): Promise<string> {
  const checkSize = (bytes: number): void => {
    if (bytes > MAX_MEGABYTES * 2 ** 20)
      throw new Error(`the message is larger than the limit of ${MAX_MEGABYTES} MB`);
  };
  checkSize(Number(request.headers['content-length']));
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request as AsyncIterable<Buffer>) {
    checkSize((size += chunk.length));
    chunks.push(chunk);
  }
  return Buffer.concat(chunks).toString();
}

/** Reads a page's question, and returns the reply. It never rejects. */
export async function replyTo(
  request: Request,
  address: Address,
  answer: (question: unknown, args: unknown[]) => unknown,
): Promise<{ status: number; body: string }> {
  const reply = (status: number, content: Reply) => ({ status, body: JSON.stringify(content) });
  try {
    const refusal = refusalOf(request, address);
    if (refusal) return reply(403, { error: refusal });
    const { question, args } = JSON.parse(await bodyOf(request)) as Record<string, unknown>;
    return reply(200, { answer: await answer(question, Array.isArray(args) ? args : []) });
  } catch (error) {
    return reply(200, { error: reasonOf(error) });
  }
}
