import { launches, watchLaunches } from './adapters/mocha/launches.js';
import { watchGlobalExpect } from './adapters/webdriverio/global-expect.js';
import { partIn, Parts } from './features/reporting/parts.js';
import type { Options } from './options/options.js';
import { guarded } from './platform/guard.js';
import { onDemand } from './platform/modules.js';
import { fileURLToPath, reportPath } from './platform/paths.js';
import { textOf } from './platform/safe-reads.js';

const hooks = onDemand<typeof import('./hooks.js')>('#hooks');

/**
 * The WebdriverIO service: `services: [[LucidService, { junit: 'junit.xml' }]]`. WebdriverIO makes one in its main
 * process, where it calls the methods that start with `on`, and one in each worker.
 */
export default class LucidService {
  readonly #options: Partial<Options>;
  #parts: Parts | undefined;
  #part: string | undefined;

  constructor(options: Partial<Options> = {}) {
    // WebdriverIO's own reporters list the tests.
    this.#options = { view: 'failures', ...options };
  }

  onPrepare(): void {
    try {
      this.#parts = new Parts(this.#options);
    } catch (error) {
      // After an error of any other name, WebdriverIO would run the tests without us.
      throw Object.assign(error as Error, { name: 'SevereServiceError' });
    }
  }

  /** WebdriverIO merges `args` into the configuration of the worker. */
  onWorkerStart(worker: string, _capabilities: unknown, _specs: string[], args: object): void {
    this.#parts?.start(worker);
    Object.assign(args, { lucidFolder: this.#parts?.folder });
  }

  onWorkerEnd(worker: string, code: number, specs: string[]): void {
    const names = specs.map((spec) => reportPath(spec.startsWith('file:') ? fileURLToPath(spec) : spec));
    this.#parts?.end(
      worker,
      code === 0 ? undefined : `the worker for ${names.join(', ')} failed outside its tests`,
    );
  }

  onComplete(code: number): void {
    this.#parts?.publish(code === 0 ? undefined : `WebdriverIO exited with code ${code}`);
  }

  /** Comes before the specs load, and so before they import Chai. */
  beforeSession(config: object, _capabilities: unknown, _specs: string[], worker: string): void {
    const folder = textOf(config, 'lucidFolder');
    this.#part = folder && partIn(folder, worker);
    hooks();
  }

  /** Comes just before Mocha runs. Through `mochaOpts`, our hook would displace the user's own `rootHooks`. */
  before(): void {
    const { mochaHooks, countAssertion } = hooks();
    const ours = { lucidReporter: true, lucidOptions: this.#options, lucidPart: this.#part };
    let isAdded = false;
    watchLaunches();
    launches.mochaStarts.on((mocha) => {
      if (isAdded) return;
      isAdded = true;
      Object.assign(mocha.options, ours);
      mocha.rootHooks(mochaHooks);
    });
    watchGlobalExpect(guarded(countAssertion));
  }
}
