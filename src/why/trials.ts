import fs from 'node:fs';
import { delimiter, dirname, join, sep } from 'node:path';
import { rerunCommand } from '../features/rerun/command.js';
import { host, now } from '../platform/host.js';
import { OWN_FOLDER, resolveFrom } from '../platform/modules.js';
import { foldersUpFrom } from '../platform/repository.js';
import { readReport } from '../report/read.js';
import type { Report, TestResult } from '../report/report.js';
import { PLAN_FILE, TRIAL_VARIABLE, type TrialPlan } from '../report/trial-plan.js';
import { envOutsideRepository, type Change } from './changes.js';
import { runToEnd, type Ended } from './processes.js';
import type { ProjectCopy } from './project-copy.js';

/**
 * An undone change may loop for ever. So a trial may take `factor` times as long as the slowest run, and `extraMs` more.
 * One that undoes nothing gets `unchangedMs` more, since the copy lacks the caches that made the first run quick.
 */
const LIMIT = { factor: 3, extraMs: 10_000, unchangedMs: 60_000 };

/** The variables that say where the project is. Any other path in the environment is the user's choice, and stays. */
const PLACE_VARIABLES =
  /^(?:PATH|PWD|INIT_CWD|NODE_PATH|NODE_OPTIONS|npm_package_json|npm_config_local_prefix)$/i;

export interface Trial {
  tests: TestResult[];
  /** The specs to load beside those of `tests`. Specs that define no test are always loaded. */
  specs?: string[];
  undone?: Change[];
}

const idsOf = ({ tests }: Trial): string[] => tests.flatMap(({ id }) => id ?? []);

interface Setting {
  copy: ProjectCopy;
  root: string;
  mochaArgs: string[];
  build: string | undefined;
  signal: AbortSignal;
}

/** Runs the project's own Mocha: once for all tests, and then for each trial, in the copy. */
export class Trials {
  count = 0;
  /** The specs that define tests, in the order in which they ran. */
  specs: string[] = [];
  /** The end of what the last process printed. */
  output = '';
  readonly #setting: Setting;
  /** The time of the slowest build or run that came to its end. */
  #slowest = 0;
  #limit: number | undefined;
  #seed: number | undefined;
  #last: Trial | undefined;

  constructor(setting: Setting) {
    this.#setting = setting;
  }

  /** Without a build, this runs in the project itself. With one, the project's built files may be stale. */
  async runAll(): Promise<Report> {
    const { build, copy } = this.#setting;
    if (!(await this.#builds())) throw this.cannot(`the build failed: ${build}`);
    const report = await this.#mocha(build ? copy.pathOf(host.cwd) : host.cwd, {}, []);
    if (!report) throw this.cannot('Mocha ended without a result');
    this.#seed = report.seed;
    this.specs = [...new Set(report.tests.map(({ file }) => file))];
    return report;
  }

  /** Returns undefined if the build or Mocha ends without a result. Running the same trial again keeps its files. */
  async run(trial: Trial): Promise<Report | undefined> {
    const { copy } = this.#setting;
    this.#limit = LIMIT.factor * this.#slowest + (trial.undone ? LIMIT.extraMs : LIMIT.unchangedMs);
    if (trial !== this.#last) {
      this.#last = undefined;
      copy.reset(trial.undone ?? []);
      if (!(await this.#builds())) return undefined;
      this.#last = trial;
    }
    const loaded = new Set(this.#specsOf(trial));
    const plan = { ids: idsOf(trial), skipped: this.specs.filter((spec) => !loaded.has(spec)) };
    return this.#mocha(copy.pathOf(host.cwd), { ...plan, seed: this.#seed }, ['--no-parallel']);
  }

  /** The command with which the user can repeat a trial. The hooks are named, since the project may not load them. */
  commandOf(trial: Trial): string | undefined {
    const { mochaArgs } = this.#setting;
    const specs = this.#specsOf(trial);
    const hooks = mochaArgs.includes('mocha-lucid/hooks') ? [] : ['-r', 'mocha-lucid/hooks'];
    // The configuration may give each spec a process of its own.
    const serial = specs.length > 1 ? ['--no-parallel'] : [];
    const args = [...mochaArgs, ...hooks, ...serial];
    return rerunCommand({ args, specs, ids: idsOf(trial), options: { seed: this.#seed } });
  }

  #specsOf({ tests, specs = [] }: Trial): string[] {
    const wanted = new Set([...specs, ...tests.map(({ file }) => file)]);
    return this.specs.filter((spec) => wanted.has(spec));
  }

  /** An error that ends with what the last process printed. */
  cannot(reason: string): Error {
    return new Error(reason, { cause: this.output });
  }

  async #builds(): Promise<boolean> {
    const { build, copy } = this.#setting;
    return !build || (await this.#spawn([build], copy.pathOf(host.cwd), true)).isOk;
  }

  async #mocha(cwd: string, plan: TrialPlan, flags: string[]): Promise<Report | undefined> {
    const { copy, mochaArgs } = this.#setting;
    const manifest = resolveFrom(cwd, 'mocha/package.json');
    if (!manifest)
      throw new Error('Mocha was not found from this folder: install it, or run this in your project');
    const reportFile = join(copy.home, 'report.json');
    fs.rmSync(reportFile, { force: true });
    fs.writeFileSync(join(copy.home, PLAN_FILE), JSON.stringify(plan));
    // The hooks come first, to report a required file that throws. Of the other flags, the last one counts.
    const ours = ['--reporter', join(OWN_FOLDER, 'reporter.cjs'), '--exit', '--no-bail', '--watch=false'];
    const args = ['--require', join(OWN_FOLDER, 'hooks.cjs'), ...mochaArgs, ...ours, ...flags];
    this.count++;
    const mocha = [process.execPath, join(dirname(manifest), 'bin/mocha.js')];
    const { isTimedOut } = await this.#spawn([...mocha, ...args], cwd, false);
    return isTimedOut || !fs.existsSync(reportFile) ? undefined : readReport(reportFile);
  }

  async #spawn(command: string[], cwd: string, shell: boolean): Promise<Ended> {
    const { root, copy, signal } = this.#setting;
    const isInCopy = cwd !== host.cwd;
    const moved = (text: string): string => (isInCopy ? this.#intoCopy(text) : text);
    const env = isInCopy ? envOutsideRepository() : { ...host.env };
    // Like `npm run`, this lets a build name the project's own tools.
    const tools = foldersUpFrom(host.cwd).map((folder) => join(folder, 'node_modules', '.bin') + delimiter);
    for (const [name, value = ''] of Object.entries(env))
      if (PLACE_VARIABLES.test(name))
        env[name] = moved(/^PATH$/i.test(name) ? tools.join('') + value : value);
    if (!shell) env[TRIAL_VARIABLE] = copy.home;
    const words = command.map((word) =>
      word.startsWith(OWN_FOLDER) || word.includes(copy.home) ? word : moved(word),
    );
    const start = now();
    const ended = await runToEnd(words, { cwd, shell, signal, env, limit: this.#limit });
    if (!ended.isTimedOut) this.#slowest = Math.max(this.#slowest, now() - start);
    this.output = ended.output.replaceAll(copy.pathOf(root), root);
    return ended;
  }

  /** Makes each absolute path of the project in a text lead into the copy. */
  #intoCopy(text: string): string {
    const { root, copy } = this.#setting;
    const wholeRoot = new RegExp(`${root.replace(/\W/g, '\\$&')}(?![^\\${sep}${delimiter}\\s'"])`, 'g');
    return text.replace(wholeRoot, () => copy.pathOf(root));
  }
}
