import { CommandLine, type Flags, type Settings } from '../../adapters/mocha/command-line.js';
import { testsIn } from '../../adapters/mocha/mocha-internals.js';
import type { Run } from '../../adapters/mocha/run.js';
import { reporterOptionsIn } from '../../options/reporter-options.js';
import { optionNamed, resolveOptions } from '../../options/resolve.js';
import type { started } from '../../platform/arguments.js';
import { host } from '../../platform/host.js';
import { isOurs } from '../../platform/own-frames.js';
import { absolutePath } from '../../platform/paths.js';

/** The run that a command repeats, and how its process was started. */
export interface Origin {
  run: Run;
  started: typeof started;
  /** Whether a spec file defined hooks for the tests of all files. */
  hasSharedHooks: boolean;
}

/** What all commands of a run share. */
export interface Setting {
  /** The flags for a command that selects with a `--grep` of its own. Absent where no such command is safe. */
  withGrep?: string[];
  /** The flags for a command that selects with the `rerun` option. They keep the run's filter. */
  withId: string[];
  /** The specs that the run was given. Present only if the failed test's file cannot be run by itself. */
  specs?: string[];
  /** The reporter options to pass. */
  options: string[];
  /** The configured reporter options that Mocha drops if a command passes any, so that it must repeat them. */
  fragileOptions: string[];
  variables: [string, string][];
}

/** Flags that change only how a run looks or when it starts again. */
const INCIDENTAL = ['color', 'slow', 'watch-files', 'watch-ignore'];

/** The options that a command leaves out: they write files, or choose which tests to run or update. */
const NOT_REPEATED = new Set([
  'json',
  'junit',
  'junitStrict',
  'html',
  'github',
  'update',
  'prune',
  'rerun',
  'onlyFailed',
]);

function isRepeated(name: string): boolean {
  const option = optionNamed(name);
  return option !== undefined && !NOT_REPEATED.has(option);
}

const asWords = (options: [string, unknown][]): string[] =>
  options
    .filter(([name]) => isRepeated(name))
    .map(([name, value]) => `${name}=${Array.isArray(value) ? value.join(';') : String(value)}`);

/** Works out how to start Mocha as this run was started. Returns undefined where we cannot. */
export function settingOf(origin: Origin): Setting | undefined {
  const commandLine = CommandLine.of(origin.started);
  if (!commandLine) return undefined;
  const { settings } = commandLine;
  // A reporter that wraps ours has options and files that we know nothing of.
  const reporter = String(settings['reporter']);
  if (reporter !== 'mocha-lucid' && !isOurs(absolutePath(reporter)) && !/mocha-lucid[\\/]?$/.test(reporter))
    return undefined;

  const flagsWithout = (...dropped: string[]): Flags | undefined =>
    commandLine.flagsFor((configured) => {
      // One file needs no workers. Configured specs are loaded too, and then workers must keep the files apart.
      const names = [...INCIDENTAL, ...dropped, ...(configured._.length === 0 ? ['parallel', 'jobs'] : [])];
      const asConfigured = Object.fromEntries(names.map((name) => [name, configured[name]]));
      return { ...settings, ...asConfigured, watch: configured['watch'] ? false : undefined };
    });
  const flags = flagsWithout();
  if (!flags) return undefined;

  const { configured } = flags;
  const stored = reporterOptionsIn(configured);
  const given = Object.entries(reporterOptionsIn(origin.run.mochaOptions));
  const areFragile = !Array.isArray(configured['reporter-option']) || '[object Object]' in stored;
  return {
    withGrep: allowsGrep(configured) ? flagsWithout('grep', 'fgrep', 'invert')?.words : undefined,
    withId: flags.words,
    specs: needsOwnSpecs(origin, settings, configured)
      ? settings._.filter((spec) => !configured._.includes(spec))
      : undefined,
    options: asWords(given.filter(([name, value]) => stored[name] !== value)),
    fragileOptions: areFragile ? asWords(given.filter(([name, value]) => stored[name] === value)) : [],
    variables: Object.entries(host.env).flatMap(([name, value]) => {
      const isOption = name.startsWith('LUCID_') && isRepeated(name);
      // Yarn sets NODE_OPTIONS itself.
      const isForNode = name === 'NODE_OPTIONS' && !origin.started.isPlugAndPlay;
      return value && (isOption || isForNode) ? [[name, value] as [string, string]] : [];
    }),
  };
}

/**
 * Whether a command may select with `--grep`. That flag overrides a configured `grep`, but not `fgrep`, `invert` or
 * `onlyFailed`. Nor does it keep the rerun from overwriting the configured reports, or from pruning snapshots.
 */
function allowsGrep(configured: Settings): boolean {
  const { env } = host;
  const reporterOptions = reporterOptionsIn(configured);
  const { json, junit, html, prune, onlyFailed } = resolveOptions({
    reporterOptions,
    env,
    isOurReporter: true,
    quiet: true,
  });
  return !(
    json ||
    junit ||
    html ||
    prune ||
    onlyFailed ||
    configured['fgrep'] ||
    configured['invert'] ||
    env['MOCHA_OPTIONS']
  );
}

function needsOwnSpecs({ run, hasSharedHooks }: Origin, settings: Settings, configured: Settings): boolean {
  // Workers run a file twice if it is named and a configured spec matches it too.
  if (run.runner.isParallelMode()) return configured._.length > 0;
  // A spec file without tests is there to set something up, and so is a hook outside any suite.
  const loadedAnyway = [settings['file'] ?? []].flat().map((file) => absolutePath(file as string));
  const specs = run.specs.filter((spec) => !loadedAnyway.includes(spec));
  if (specs.length < 2) return false;
  const withTests = new Set((run.testsBeforeOnly ?? testsIn(run.root)).map(({ file }) => file));
  return hasSharedHooks || specs.some((spec) => !withTests.has(spec));
}
