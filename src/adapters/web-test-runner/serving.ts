import { PAGE_FOLDER } from '../../platform/page-protocol.js';
import { bundleText } from '../../platform/page-requests.js';
import { join } from '../../platform/paths.js';
import { VERSION } from '../../platform/process-state.js';
import type { Context } from './runner-internals.js';

export const SESSION = 'wtr-session-id';

/** Where our scripts are served. The runner leaves its own folder out of the coverage. */
export const SCRIPTS = `/__web-test-runner__${PAGE_FOLDER}`;
export const PAGE_SCRIPT = `${SCRIPTS}/web-test-runner.js`;

/** Our entries that a spec may import. The runner's own resolver would need to be told of the `browser` condition. */
const ENTRY = /^mocha-lucid\/(chai|errors|browser)$/;

const CHAI_ENTRY = /\/node_modules\/(?:chai\/(?:chai\.js|index\.m?js)|@esm-bundle\/chai\/esm\/chai\.js)$/;

/** The start of a page, up to the first place where a script may stand. */
const PAGE_START = /^(?:[^]*?<head(?:\s[^>]*)?>|\s*<!doctype[^>]*>|)/i;

/** The members of a plugin that bring our code into the page. */
export const serving = {
  resolveImport: ({ source }: { source: string }): string | undefined =>
    ENTRY.test(source) ? source.replace(ENTRY, `${SCRIPTS}/$1.js`) : undefined,

  serve({ path }: Context): string | undefined {
    const [, name] = ENTRY.exec(path.replace(SCRIPTS, 'mocha-lucid').replace(/\.js$/, '')) ?? [];
    return name && bundleText(name);
  },

  transform({ path, URL: { searchParams }, response, body }: Context): string | undefined {
    if (typeof body !== 'string') return undefined;
    if (response.is('html') && (searchParams.has(SESSION) || searchParams.has('wtr-test-file')))
      return body.replace(PAGE_START, `$&<script src="${PAGE_SCRIPT}"></script>`);
    if (!CHAI_ENTRY.test(path) || !/\bexport ?[{*]/.test(body)) return undefined;
    // The module imports itself, and hands us its exports before any plugin or spec gets them.
    const self = JSON.stringify(`.${path.slice(path.lastIndexOf('/'))}`);
    const state = `globalThis[Symbol.for('mocha-lucid@${VERSION}')]`;
    return `${body}\n;import * as __lucidChai from ${self}; ${state}?.attachInPage?.(__lucidChai);\n`;
  },
};

/** The file behind the path of a URL. The runner has prefixes for its framework, and for files above its root. */
export function fileAt(url: string, root: string): string {
  const path = decodeURIComponent(url);
  const [, framework] = /^\/__web-test-runner__\/test-framework\/(.*)/.exec(path) ?? [];
  if (framework) return join('/', framework);
  const [, levels = 0, rest = path] = /^\/__wds-outside-root__\/(\d{1,2})\/(.*)/.exec(path) ?? [];
  return join(root, '../'.repeat(Number(levels)), rest);
}
