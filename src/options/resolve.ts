import { inspect } from '../platform/builtins.js';
import { complain, currentEnv, host } from '../platform/host.js';
import { libraries } from '../platform/libraries.js';
import { processState } from '../platform/process-state.js';
import { setupError } from '../platform/safe-reads.js';
import { FILE_OUTPUTS, forEachFile } from './file-outputs.js';
import { OPTIONS, type Options } from './options.js';
import { pairsOf } from './reporter-options.js';

declare module '../platform/process-state.js' {
  interface ProcessState {
    configured?: Partial<Options>;
  }
}

type Name = keyof Options;

interface Sources {
  reporterOptions: unknown;
  env?: Record<string, string | undefined>;
  /** Under another reporter, unknown and `reporterOnly` reporter options belong to that reporter and are ignored. */
  isOurReporter: boolean;
  /** Under one of Mocha's own reporters, the options that name a report's file are ours too. */
  isBuiltInReporter?: boolean;
  /** Suppresses warnings, so that a worker does not repeat those of the main process. */
  quiet: boolean;
}

const ENV_PREFIX = 'LUCID_';
const NAMES = Object.keys(OPTIONS) as Name[];
const STRICT = { noAssertions: 'fail', dangling: 'fail', late: 'fail', swallowed: 'fail' } as const;

/** The option name that we get when Mocha has turned an object in .mocharc into a string. */
const LOST_OBJECT = '[object Object]';

/** A file's name has a dot. `json=false` in a .mocharc is meant for a reporter that the command has replaced. */
const FILE_OPTION = new RegExp(`^(?:(?:${FILE_OUTPUTS.join('|')})=.*\\.|junitStrict=)`);

const configured = (processState.configured ??= {});

const bare = (name: string): string => name.replace(/^LUCID_|[-_\s]/g, '').toLowerCase();
const byBareName = new Map(NAMES.map((name) => [bare(name), name]));

/** The option that a name in any spelling, or a variable such as LUCID_STRICT, stands for. */
export const optionNamed = (written: string): Name | undefined => byBareName.get(bare(written));

export function addConfiguration(given: unknown): void {
  if (typeof given !== 'object' || given === null) {
    throw setupError(`configure() takes an object of options, not ${inspect(given)}`);
  }
  const quiet = host.env['MOCHA_WORKER_ID'] !== undefined;
  Object.assign(configured, parse(Object.entries(given), quiet));
}

/** Merges the options. From lowest to highest priority: default, `configure()`, `--reporter-option`, environment. */
export function resolveOptions(sources: Sources): Options {
  const { reporterOptions, env = currentEnv(), isOurReporter, isBuiltInReporter, quiet } = sources;
  const applies = ([name, value]: [string, unknown]): boolean => {
    const known = optionNamed(name);
    if (isBuiltInReporter && FILE_OPTION.test(`${known}=${String(value)}`)) return true;
    return isOurReporter || (known !== undefined && !OPTIONS[known].reporterOnly);
  };
  const variables = Object.entries(env).filter(
    ([name, value]) => name.startsWith(ENV_PREFIX) && value !== '',
  );
  const { github, ...inherited } = inheritedOptions(env);
  const given = {
    // GITHUB_ACTIONS describes the machine, so it only sets the default, and only for our reporter.
    ...(github !== undefined && isOurReporter && { github }),
    ...configured,
    ...parse(pairsOf(reporterOptions).filter(applies).map(unwrapped), quiet),
    ...inherited,
    ...parse(variables.map(unwrapped), quiet),
  };
  const defaults = Object.fromEntries(NAMES.map((name) => [name, OPTIONS[name].initial]));
  const implied = { ...(given.strict && STRICT), ...(given.seed !== undefined && { order: 'random' }) };
  const options = { ...defaults, ...implied, ...given } as Options;
  const { trial } = processState;
  return trial ? forTrial(options, trial.folder) : options.rerun ? forRerun(options) : options;
}

/** A trial needs only verdicts, and writes nothing of the user's. */
const forTrial = (options: Options, folder: string): Options => ({
  ...forRerun(options),
  shard: options.shard,
  timings: options.shard && options.timings,
  rerun: undefined,
  json: `${folder}/report.json`,
  failuresDirectory: `${folder}/failures`,
  github: false,
  update: false,
  values: false,
  view: 'dots',
});

/** A rerun runs the tests that it names, and does not overwrite or prune what the full run wrote. */
const forRerun = (options: Options): Options => ({
  ...options,
  onlyFailed: undefined,
  shard: undefined,
  timings: undefined,
  ...forEachFile(() => undefined),
  prune: false,
  failuresDirectory: `${options.failuresDirectory}/rerun`,
});

/** Drops the spaces and quotes around a value. They survive in a .mocharc, and in the shell of Windows. */
const unwrapped = ([name, value]: [string, unknown]): [string, unknown] => [
  name,
  typeof value === 'string' ? value.trim().replace(/^(["'])(.*)\1$/, '$2') : value,
];

/** Reads variables such as UPDATE. Other tools use these names too, so an invalid value is ignored. */
function inheritedOptions(env: NonNullable<Sources['env']>): Partial<Options> {
  const switchedOn = NAMES.filter((name) =>
    OPTIONS[name].variables?.some((variable) => OPTIONS[name].kind.parse(env[variable])),
  );
  return Object.fromEntries(switchedOn.map((name) => [name, true]));
}

function parse(entries: [string, unknown][], quiet: boolean): Partial<Options> {
  const options: Record<string, unknown> = {};
  for (const [written, raw] of entries) {
    const name = optionNamed(written);
    if (!name) {
      // A comma at the end of a list leaves an empty name.
      if (!quiet && written !== '') complain(adviceOn(written));
    } else if (raw !== undefined && raw !== null) {
      const { kind } = OPTIONS[name];
      options[name] = kind.parse(raw);
      if (options[name] === undefined) {
        const shown = inspect(raw, { breakLength: Infinity, depth: 0 });
        throw setupError(`the option ${written} takes ${kind.takes}, not ${shown}`);
      }
    }
  }
  return options;
}

function adviceOn(written: string): string {
  if (written === LOST_OBJECT)
    return 'Mocha dropped the reporter options that are written as an object; write a list: "reporter-option": ["junit=junit.xml"]';
  const nearest = optionNamed(libraries.levenshtein().closest(bare(written), [...byBareName.keys()]));
  return `unknown option ${inspect(written)}; did you mean ${nearest}?`;
}
