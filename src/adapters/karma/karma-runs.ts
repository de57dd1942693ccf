import { complain, host } from '../../platform/host.js';
import { fieldOf, reasonOf } from '../../platform/safe-reads.js';
import { withoutCommands } from '../../platform/safe-text.js';
import type { BrowserRun, BrowserRuns, Page } from '../../report/browser-runs.js';
import type { Browser, Config, Emitter, Results, TestResult } from './karma-internals.js';

export type FormatError = (error: unknown) => string;

/** Karma's levels of console output, from the most to the least important. */
const LEVELS = ['DISABLE', 'ERROR', 'WARN', 'LOG', 'INFO', 'DEBUG'];

/** karma-mocha drops a failure that comes after its test has ended, such as a second call of `done`. */
const UNCOUNTED = 'Karma did not count the failures above, so its exit code is 0';

/** Turns Karma's events into browser runs. The reporter sets `format` to Karma's own, which applies source maps. */
export function followRuns(config: Config, emitter: Emitter, runs: BrowserRuns): { format: FormatError } {
  const errors = { format: reasonOf };
  const pages = new Map<string, Page>();
  let run: BrowserRun | undefined;
  /** How many browsers of a run in watch mode have not finished. */
  let busy = 0;

  /** Two launchers of one browser have the same name, so the second gets a number. */
  function pageOf({ id, name }: Browser): Page {
    const twins = [...pages.values()].filter(({ browser }) => browser.startsWith(name)).length;
    if (!pages.has(id)) pages.set(id, { id, browser: twins > 0 ? `${name} #${twins + 1}` : name });
    return pages.get(id) as Page;
  }

  function end(trouble: string | undefined): boolean {
    const ending = run;
    run = undefined;
    return ending?.end(trouble) ?? true;
  }

  emitter.on('run_start', (browsers: { length: number }) => {
    end('Karma started another run');
    pages.clear();
    busy = browsers.length;
    const hasSeveralBrowsers = Math.max(browsers.length, config.browsers.length) > 1;
    run = runs.start({ hasSeveralBrowsers, holdsResults: config.browserDisconnectTolerance > 0 });
  });
  emitter.on('browser_info', (browser: Browser, info: unknown) => {
    const events = fieldOf(info, 'lucid');
    if (events !== undefined) run?.receive(pageOf(browser), events);
  });
  emitter.on('browser_error', (browser: Browser, error: unknown) => {
    run?.fail(pageOf(browser), errors.format(error));
    // In watch mode, Karma does not complete a run whose specs throw as they load. It waits for a timeout.
    if (browser.isConnected() && --busy === 0) end(undefined);
  });
  emitter.on('browser_complete', (browser: Browser) => {
    const { lastResult, disconnectsCount } = browser;
    const isRestarted = lastResult.disconnected && disconnectsCount <= config.browserDisconnectTolerance;
    run?.[isRestarted ? 'discard' : 'close'](pageOf(browser));
    busy--;
  });
  // Karma's own listener comes after this one, and exits with the code that it then finds.
  emitter.on('run_complete', (_browsers: unknown, results: Results) => {
    const ending = run;
    if (!end(troubleOf(results))) results.exitCode = 1;
    const shouldFail = config.reporters.includes('mocha-lucid') && config.failOnFailingTestSuite !== false;
    if (shouldFail && ending?.hasFailures && results.exitCode === 0) complain(UNCOUNTED);
  });
  emitter.on('exit', (done: () => void) => {
    end('Karma stopped before the run ended');
    done();
  });
  return errors;
}

function troubleOf({ exitCode, error, success, failed }: Results): string | undefined {
  if (exitCode === 0) return undefined;
  if (typeof error === 'string') return error;
  return success + failed === 0 ? 'no test ran' : 'Karma failed the run';
}

/** Prints what Karma leaves to a reporter: the page's console, and the tests that exceed `reportSlowerThan`. */
export function printLogs(config: Config, emitter: Emitter): void {
  const { browserConsoleLogOptions: wanted, reportSlowerThan } = config;
  const lowest = LEVELS.indexOf(wanted?.level?.toUpperCase() ?? 'DEBUG');
  const print = ({ name }: Browser, text: string): void =>
    host.writeOutput(withoutCommands(`${config.browsers.length > 1 ? `${name} ` : ''}${text}\n`));
  emitter.on('browser_log', (browser: Browser, log: unknown, type: unknown) => {
    const level = String(type).toUpperCase();
    if (wanted?.terminal === false || LEVELS.indexOf(level) > lowest) return;
    print(browser, `${level}: ${typeof log === 'string' ? log : JSON.stringify(log)}`);
  });
  emitter.on('spec_complete', (browser: Browser, { suite, description, time }: TestResult) => {
    if (reportSlowerThan && time > reportSlowerThan)
      print(browser, `SLOW ${time}ms: ${[suite, description].flat().join(' ')}`);
  });
}
