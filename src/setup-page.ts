// This import must stay first, since the other modules read the page's settings as they load.
import { connection } from './platform/browser/connect.js';
import { attachChai, attached, isChai, watchPluginsWithoutProxy } from './adapters/chai/attach.js';
import { watchMembers } from './adapters/chai/watch-members.js';
import { watchAttempts } from './adapters/mocha/attempts.js';
import { assignFiles, watchDefinitions, watchRunners, type MochaClass } from './adapters/mocha/in-page.js';
import { onDelayedStart, testsIn, type Mocha, type Runner } from './adapters/mocha/mocha-internals.js';
import { watchResults } from './adapters/mocha/results.js';
import { Run } from './adapters/mocha/run.js';
import { activate } from './adapters/mocha/runs.js';
import { keepUncaught } from './adapters/mocha/uncaught-in-page.js';
import { captures } from './features/captures/index.js';
import { counting } from './features/counting/index.js';
import { observer, type Feature } from './features/feature.js';
import { chaiSpan } from './features/in-page/chai-span.js';
import { Outbox } from './features/in-page/outbox.js';
import { pageHtml } from './features/in-page/own-page.js';
import { drawPage } from './features/in-page/picture.js';
import { recording } from './features/recording/index.js';
import { snapshots } from './features/snapshots/index.js';
import { soft } from './features/soft/index.js';
import { timing } from './features/timing/index.js';
import { warnings } from './features/warnings/index.js';
import { collectFailureSnapshot, ensureFailureSnapshot, takeFailureSnapshot } from './page.js';
import { ask, type OpenChannel } from './platform/browser/connection.js';
import type { PageSettings } from './platform/page-protocol.js';
import { emptyRunCaches, processState } from './platform/process-state.js';
import { fieldOf } from './platform/safe-reads.js';
import type { Site } from './platform/site.js';
import { withFilePaths } from './platform/stack-text.js';
import { firstUserFrame, stackTextOf } from './stacks/frames.js';
import { claimPackagesOf } from './stacks/packages.js';

declare module './platform/process-state.js' {
  interface ProcessState {
    /** Watches a copy of Chai. It is present in a page that has our script, and returns false for anything else. */
    attachInPage?: (module: unknown) => boolean;
  }
}

/** Every feature that takes part in a page, in the order of setup.ts. The others need Node. */
const FEATURES: Feature[] = [
  chaiSpan,
  observer('the times of suites', timing),
  recording,
  soft,
  counting,
  observer('warnings', warnings),
  snapshots,
  captures,
];

const ASSERTION = /\b(?:expect|assert|should)\b/;

/** Calls `listener` with a global, now or as soon as a script sets it. So the order of scripts does not matter. */
function whenGlobal(name: string, listener: (value: unknown) => void): void {
  if (Object.hasOwn(globalThis, name)) return listener(Reflect.get(globalThis, name));
  Object.defineProperty(globalThis, name, {
    configurable: true,
    get: () => undefined,
    set(value: unknown) {
      Object.defineProperty(globalThis, name, {
        value,
        configurable: true,
        enumerable: true,
        writable: true,
      });
      listener(value);
    },
  });
}

/** The options of a page. Those that hold the user's code stay in Node, and are called there. */
function pageOptions({ options }: PageSettings): Record<string, unknown> {
  const format = { deserialize: (content: string) => ask('deserialize', content), serialize: () => '' };
  return {
    ...options,
    pathResolver: options['pathResolver'] && ((_base: string, title: string) => ask('snapshotPath', title)),
    snapshotFormat: options['snapshotFormat'] === true ? format : options['snapshotFormat'],
  };
}

function attach(module: unknown): boolean {
  // Chai 4 is a CommonJS module, whose real exports are the default.
  const chai = [fieldOf(module, 'default'), module].find(isChai);
  if (chai) attachChai(chai, (copy) => FEATURES.forEach((feature) => feature.withChai?.(copy)));
  return chai !== undefined;
}

/** Connects the adapters and the features in a page. */
export function startPage(openChannel: OpenChannel): void {
  const { settings } = connection;
  const { send, screenshot } = openChannel(() => outbox.flush(), connection);
  const outbox = new Outbox(send);
  const sites = new Map<object, Site>();
  const recoverUncaught = keepUncaught();
  connection.print = (text) => outbox.add({ kind: 'page-prints', text });
  processState.attachInPage = attach;
  processState.ownPage = {
    content: async () => pageHtml(),
    screenshot: async () => (await screenshot?.()) ?? drawPage(),
    isClosed: () => false,
  };
  // karma-failure-snapshots has these two globals.
  const __failure_snapshots__ = { collectFailureSnapshot, takeFailureSnapshot };
  Object.assign(globalThis, { ensureFailureSnapshot, __failure_snapshots__ });
  claimPackagesOf(settings.spec ? [settings.spec] : []);
  for (const feature of FEATURES) feature.atLoad?.();
  whenGlobal('chai', attach);
  whenGlobal('Mocha', (found) => {
    if (!settings.spec) watchDefinitions(found as MochaClass, sites);
    watchRunners(found as MochaClass, (mocha, runner) => {
      // Only the runner's own Mocha is reported, and not one that a test starts.
      if (mocha === fieldOf(globalThis, 'mocha')) startRun(mocha, runner);
    });
  });

  function findSpecs(run: Run): string[] {
    // One question maps all sites.
    withFilePaths(Array.from(sites.values(), stackTextOf).join('\n'));
    const specs = assignFiles(run.root, (top) => settings.spec ?? firstUserFrame(sites.get(top))?.file);
    sites.clear();
    return specs;
  }

  /** A page is like a worker: it runs tests, explains their failures, and sends plain data. */
  function startRun({ options }: Mocha, runner: Runner): void {
    const ours = { isWorker: true, lucidReporter: settings.isReported, lucidOptions: pageOptions(settings) };
    const run = new Run(runner, { ...options, ...ours, files: [] });
    emptyRunCaches();
    attach(fieldOf(globalThis, 'chai'));
    for (const { chai } of attached.values()) watchMembers(chai);
    let specs = findSpecs(run);
    if (fieldOf(options, 'delay')) onDelayedStart(run.root, () => (specs = findSpecs(run)));
    run.moments.runStarts.on(() => outbox.add({ kind: 'page-starts', specs }));
    if (run.root.hasOnly()) run.testsBeforeOnly = testsIn(run.root);
    run.events.on((event) => outbox.add(event));
    watchResults(run);
    recoverUncaught(runner);
    watchAttempts(run);
    run.moments.attemptStarts.on(watchPluginsWithoutProxy);
    activate(run);
    for (const feature of FEATURES) feature.inTests?.(run);
    // Under Karma, the Chai that we watch may be a global one, while the specs use that of their bundle.
    const mayUseAnother = !settings.spec && testsIn(run.root).some(({ body }) => ASSERTION.test(body));
    run.atFinish('settle', () => {
      outbox.add({
        kind: 'page-ends',
        hasSeenChai: run.checks.progress > 0 || (attached.size > 0 && !mayUseAnother),
      });
      outbox.flush();
    });
  }
}
