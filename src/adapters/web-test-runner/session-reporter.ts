import { inspect } from '../../platform/builtins.js';
import { host } from '../../platform/host.js';
import { PAGE_FOLDER } from '../../platform/page-protocol.js';
import { reportPath } from '../../platform/paths.js';
import { withoutCommands } from '../../platform/safe-text.js';
import { Screen } from '../../render/terminal/screen.js';
import type { BrowserRun, Page, RunPlan } from '../../report/browser-runs.js';
import { coverageOf } from './coverage.js';
import type { Launcher, ReporterArgs, RunEnd, Session } from './runner-internals.js';

/** A frame of our own script, in a stack that the runner has turned into text. */
const OWN_FRAME = new RegExp(String.raw`\n +at .*${PAGE_FOLDER.slice(1)}/.*:\d+:\d+\)?$`, 'gm');

/** A reporter of Web Test Runner. It turns each of its test runs into a browser run, and each session into a page. */
export class SessionReporter {
  readonly #begin: (plan: RunPlan) => BrowserRun;
  /** What the page of each session sent in its latest test run. */
  readonly #messages = new Map<string, unknown[]>();
  readonly #closed = new Set<string>();
  #args: ReporterArgs | undefined;
  #run: BrowserRun | undefined;
  /** Whether a spec runs in several groups, so that titles must name the group. */
  #namesGroups = false;

  constructor(begin: (plan: RunPlan) => BrowserRun) {
    this.#begin = begin;
  }

  start(args: ReporterArgs): void {
    this.#args = args;
    this.#namesGroups = sharesSpecs([...args.sessions.all()]);
    if (args.config.manual) return;
    if (new Screen(undefined).isTerminal) writeThroughConsole();
    args.sessions.on('session-status-updated', (session) => {
      if (session.status === 'SCHEDULED') this.#messages.delete(session.id);
      else if (session.status === 'FINISHED') this.#close(session, true);
    });
    // The first test run has started before the reporters do.
    this.onTestRunStarted();
  }

  sessionOf(id: string): Session | undefined {
    return this.#args?.sessions.get(id);
  }

  receive(session: Session, message: unknown): void {
    if (this.#closed.has(session.id)) return;
    if (this.#args?.config.watch)
      this.#messages.set(session.id, [...(this.#messages.get(session.id) ?? []), message]);
    this.#run?.receive(this.#pageOf(session), message);
  }

  onTestRunStarted(): void {
    const { browsers = [], testFiles: specs } = this.#args ?? {};
    this.#closed.clear();
    const hasSeveralBrowsers = browsers.length > 1 || this.#namesGroups;
    this.#run ??= this.#begin({ hasSeveralBrowsers, holdsResults: false, specs });
  }

  onTestRunFinished({ sessions, testCoverage, focusedTestFile }: RunEnd): void {
    const shown = sessions.filter(({ testFile }) => (focusedTestFile ?? testFile) === testFile);
    // Watch mode runs only the specs that a change touches. The report repeats the results of the others.
    for (const session of shown.filter(({ id }) => !this.#closed.has(id))) {
      for (const message of this.#messages.get(session.id) ?? [])
        this.#run?.receive(this.#pageOf(session), message, true);
      this.#close(session, false);
    }
    const failed = shown.find(({ passed }) => !passed);
    const trouble = failed && `Web Test Runner failed ${reportPath(failed.testFile)}`;
    const config = this.#args?.config.coverageConfig ?? {};
    const coverage = testCoverage && coverageOf(testCoverage, config);
    const isWritten = this.#run?.end(coverage?.shortfall ?? trouble);
    this.#run = undefined;
    // The runner takes its exit code from the sessions, once the reporters have had their turn.
    if (isWritten === false && sessions[0]) sessions[0].passed = false;
    if (coverage) print(`${coverage.lines.join('\n').replace(/^/gm, '  ')}\n`);
  }

  #close(session: Session, isFresh: boolean): void {
    if (this.#closed.has(session.id)) return;
    this.#closed.add(session.id);
    const [page, { errors, logs, request404s, testFile }] = [this.#pageOf(session), session];
    const printed = [
      ...logs.map((log) => log.map((each) => (typeof each === 'string' ? each : inspect(each))).join(' ')),
      ...request404s.map((url) => `404: ${url}`),
    ].map((text) => text.replace(OWN_FRAME, ''));
    let isShown = false;
    for (const { name, message = '', stack = '' } of errors) {
      // The runner lists failed hooks here too. Why a spec did not load, it says only in the page's console.
      if (this.#run?.hasHookFailure(page, message)) continue;
      this.#run?.fail(
        page,
        [name ? `${name}: ${message}` : message, stack, ...(isShown ? [] : printed)]
          .filter(Boolean)
          .join('\n'),
        testFile,
      );
      isShown = true;
    }
    this.#run?.close(page);
    if (isFresh && !isShown && printed.length > 0)
      print(`\n  printed by ${reportPath(testFile)}\n${printed.join('\n').replace(/^/gm, '    ')}`);
  }

  #pageOf({ id, browser, group }: Session): Page {
    const twins: Launcher[] = this.#args?.browsers.filter(({ name }) => name === browser.name) ?? [];
    const number = twins.indexOf(browser) + 1;
    const name = number > 1 ? `${browser.name} #${number}` : browser.name;
    return { id, browser: this.#namesGroups ? `${name} (${group.name})` : name };
  }
}

function sharesSpecs(sessions: Session[]): boolean {
  const groups = new Map(sessions.map(({ testFile, group }) => [testFile, group.name]));
  return sessions.some(({ testFile, group }) => groups.get(testFile) !== group.name);
}

const print = (text: string): void => host.writeOutput(withoutCommands(`${text}\n`));

/** In a terminal the runner redraws the last lines, and keeps only those that go through the console. */
function writeThroughConsole(): void {
  let open = '';
  host.writeOutput = (text) => {
    const lines = (open + String(text)).split('\n');
    open = lines.pop() ?? '';
    if (lines.length > 0) console.log('%s', lines.join('\n'));
  };
}
