import { toBase64 } from '../../platform/builtins.js';
import { statOf } from '../../platform/files.js';
import { host } from '../../platform/host.js';
import { PAGE_FOLDER, SCREENSHOT_OPTIONS } from '../../platform/page-protocol.js';
import { bundleText, isQuestion, replyTo, type Address } from '../../platform/page-requests.js';
import type { BrowserRuns, Project } from '../../report/browser-runs.js';
import type { Config, Context, Session } from './runner-internals.js';
import { fileAt, PAGE_SCRIPT, SCRIPTS, serving, SESSION } from './serving.js';
import { SessionReporter } from './session-reporter.js';

/** Returns the user's plugins, middleware and reporters, each with ours added. */
export function extendConfig(
  { plugins = [], middleware = [], reporters = [] }: Config,
  options: Record<string, unknown>,
  connect: (project: Project) => BrowserRuns,
): Config {
  /** The scripts as they left the server, after all plugins, by the paths of their URLs. A stream has no text. */
  const sent = new Map<string, string | undefined>();
  let runs: BrowserRuns;
  let address: Address = {};
  const reporter = new SessionReporter((plan) => runs.start(plan));

  function serverStart({ config }: { config: Address & { rootDir: string } }): void {
    const { rootDir: root, hostname } = config;
    address = { hostname };
    const served: Project['served'] = (path) => {
      if (path.startsWith(`${SCRIPTS}/`)) return { file: path.replace(SCRIPTS, PAGE_FOLDER) };
      const file = fileAt(path, root);
      return sent.has(path) && statOf(file)?.isFile() ? { file, text: sent.get(path) } : undefined;
    };
    const serves = (file: string): boolean => [...sent.keys()].some((path) => fileAt(path, root) === file);
    runs = connect({ root, options, isReported: true, served, serves, bundles: () => [] });
  }

  function answer(session: Session | undefined, question: unknown, args: unknown[]): unknown {
    // A page that was opened for debugging has no session, and its results go nowhere.
    // The page waits for the reply, so its events are rendered after that.
    if (question === 'events')
      return void (session && host.setImmediate(() => reporter.receive(session, args[0])));
    if (question === 'screenshot') return session && screenshotOf(session);
    return runs.answer(question, args, session?.testFile);
  }

  async function lucid(context: Context, next: () => Promise<void>): Promise<void> {
    if (isQuestion(context.req)) {
      const session = reporter.sessionOf(context.URL.searchParams.get(SESSION) ?? '');
      Object.assign(
        context,
        await replyTo(context.req, address, (question, args) => answer(session, question, args)),
      );
    } else if (context.path === PAGE_SCRIPT) {
      // Each spec's page loads this script. It needs no transform, and the browser can keep it compiled.
      Object.assign(context, { type: 'js', body: bundleText('web-test-runner') });
      context.set('Cache-Control', 'max-age=60');
    } else {
      await next();
      const { status, response, body, path } = context;
      const isText = typeof body === 'string' || body instanceof Uint8Array;
      // A server may answer any path with its index page, which does not make that path's file public.
      const isScript = response.is('js') || (response.is('html') && /\.html?$/.test(path));
      if (status === 200 && isScript) sent.set(path, isText ? body.toString() : undefined);
      else if (status === 304 && !sent.has(path) && /\.m?js$/.test(path)) sent.set(path, undefined);
    }
  }

  return {
    plugins: [{ name: 'mocha-lucid', serverStart, ...serving }, ...plugins],
    middleware: [lucid, ...middleware],
    reporters: [...reporters, reporter],
  };
}

async function screenshotOf({ browser, id }: Session): Promise<string | undefined> {
  const picture = await (browser.getPage?.(id).screenshot({ ...SCREENSHOT_OPTIONS }) ??
    browser.takeScreenshot?.(id, 'html'));
  return picture && toBase64(picture);
}
