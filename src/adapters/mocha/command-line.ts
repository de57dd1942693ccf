import { isReporterOption, reporterOptionsIn } from '../../options/reporter-options.js';
import type { started } from '../../platform/arguments.js';
import { host } from '../../platform/host.js';
import { loadedFiles, loadFile, resolveFrom } from '../../platform/modules.js';
import { dirname, isInside, join } from '../../platform/paths.js';
import { asAtStart, realPath } from '../../platform/start-folder.js';
import { holdsSecret } from '../../values/secrets.js';

/** Mocha's settings by the names of their flags, from all sources. `_` holds the specs. */
export type Settings = Record<string, unknown> & { _: string[] };

/** The parts of Mocha's lib/cli that we call. Only `loadOptions` is public. */
interface Cli {
  loadOptions(args: string[]): Settings;
  isNodeFlag(flag: string): boolean;
  unparseNodeFlags(flags: object): string[];
  isMochaFlag(flag: string): boolean;
  aliases: Record<string, string[] | undefined>;
}

/** The flags that give a run the settings that were asked for. */
export interface Flags {
  words: string[];
  /** The settings from the configuration files that these flags load. */
  configured: Settings;
}

const CLI_FILE = /^lib[\\/]cli[\\/](?:options|node-flags|run-option-metadata)\.c?js$/;

const listOf = (value: unknown): string[] => [value ?? []].flat().map(String);
const areSame = (one: unknown, other: unknown): boolean => String(listOf(one)) === String(listOf(other));

/** The flags among the settings. Specs, reporter options and the choice of configuration are handled apart. */
const flagsIn = (...all: Settings[]): string[] =>
  [...new Set(all.flatMap(Object.keys))]
    .toSorted()
    .filter((name) => !/^(?:_|config|package)$/.test(name) && !isReporterOption(name));

/** The command line of this process. Mocha's own parser reads it, and checks each one that we write. */
export class CommandLine {
  /** The settings of this run. */
  readonly settings: Settings;
  readonly #cli: Cli;
  readonly #args: string[];

  /** Returns undefined unless the command of the project's own Mocha started this process. */
  static of(start: typeof started): CommandLine | undefined {
    const manifest = resolveFrom(host.cwd, 'mocha/package.json');
    const home = manifest && dirname(manifest);
    if (!host.isNode || !home || !isInside(home, realPath(start.script))) return undefined;
    const files = loadedFiles().filter(
      (file) => file.startsWith(join(home, 'lib')) && CLI_FILE.test(file.slice(home.length + 1)),
    );
    return new CommandLine(Object.assign({}, ...files.map(loadFile)) as Cli, start);
  }

  constructor(cli: Cli, { args, nodeArgs }: typeof started) {
    [this.#cli, this.#args] = [cli, args];
    this.settings = { ...this.#load(args, true), 'node-option': nodeOptionsOf(nodeArgs) };
  }

  /** Finds the fewest flags that give the settings which `want` returns for a configuration. */
  flagsFor(want: (configured: Settings) => Settings): Flags | undefined {
    // For Node's flags, Mocha starts again with all settings spelt out, and we cannot see which files they came from.
    const configFlags = this.#args.flatMap((arg, index) => {
      if (/^--(?:config|package)$/.test(arg)) return [arg, this.#args[index + 1] ?? ''];
      return /^--(?:no-)?(?:config|package)(?:=|$)/.test(arg) ? [arg] : [];
    });
    const isSpeltOut =
      configFlags.includes('--no-config') && this.#args.some((arg) => arg.startsWith('--extension'));
    for (const sources of isSpeltOut ? [[], configFlags] : [configFlags]) {
      const configured = this.#load(sources);
      const wanted = want(configured);
      if (sources !== configFlags && !this.#mayComeFrom(configured)) continue;
      // Mocha adds most lists to the configured ones, and replaces others.
      for (const repeatsLists of [false, true]) {
        const added = flagsIn(wanted).map((name) =>
          this.#wordsFor(name, wanted[name], configured[name], repeatsLists),
        );
        if (added.includes(undefined)) break;
        const words = [...sources, ...(added.flat() as string[])];
        const result = this.#load(words);
        if (flagsIn(wanted, result).every((name) => areSame(wanted[name], result[name])))
          return { words, configured };
      }
    }
    return undefined;
  }

  /**
   * Whether this run may have used a configuration. No flag removes a spec or a reporter option, so the run must have
   * all those that the configuration has.
   */
  #mayComeFrom(configured: Settings): boolean {
    const options = reporterOptionsIn(this.settings);
    return (
      configured._.every((spec) => this.settings._.includes(spec)) &&
      Object.keys(reporterOptionsIn(configured)).every((name) => name in options)
    );
  }

  #wordsFor(name: string, value: unknown, configured: unknown, repeatsLists: boolean): string[] | undefined {
    if (areSame(value, configured)) return [];
    const short = this.#cli.aliases[name]?.find((alias) => alias.length === 1);
    const items = listOf(value).filter((item) => repeatsLists || !listOf(configured).includes(item));
    const words =
      typeof value === 'boolean'
        ? [`--${value ? '' : 'no-'}${name}`]
        : items.flatMap((item) => (short && /^[^-]/.test(item) ? [`-${short}`, item] : `--${name}=${item}`));
    // A secret is kept out of logs and reports. A filter holds only titles, which are printed anyway.
    if (!/^f?grep$/.test(name) && holdsSecret(words)) return undefined;
    if (this.#cli.isMochaFlag(name)) return words;
    // Tests read a flag that Mocha does not know from `process.argv`, so it must come out as it was typed.
    const isAsTyped = (word: string): boolean =>
      this.#args.includes(word) &&
      (word.includes('=') || !/^[^-]/.test(this.#args[this.#args.indexOf(word) + 1] ?? ''));
    return words.every(isAsTyped) ? words : undefined;
  }

  /** The user's next command may lack MOCHA_OPTIONS, so only the settings of this run are read with it. */
  #load(args: string[], isThisRun = false): Settings {
    const all = Object.entries(
      asAtStart(isThisRun ? undefined : 'MOCHA_OPTIONS', () => this.#cli.loadOptions(args)),
    );
    const forNode = all.filter(([name]) => this.#cli.isNodeFlag(name));
    const settings = Object.fromEntries(all.filter((pair) => !forNode.includes(pair))) as Settings;
    settings['node-option'] ??= nodeOptionsOf(this.#cli.unparseNodeFlags(Object.fromEntries(forNode)));
    return { ...settings, _: listOf(settings._) };
  }
}

/** Turns Node's `--import tsx` into `import=tsx`, as `--node-option` takes it. */
function nodeOptionsOf(args: string[]): string[] {
  const options: string[] = [];
  const longNames: Record<string, string> = { '-r': 'require', '-C': 'conditions' };
  for (const arg of args) {
    options.push(
      arg.startsWith('-') ? (longNames[arg] ?? arg.replace(/^--/, '')) : `${options.pop()}=${arg}`,
    );
  }
  return options;
}
