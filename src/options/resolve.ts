import { inspect } from '../platform/builtins.js';
import { complain, host } from '../platform/host.js';
import { libraries } from '../platform/libraries.js';
import { processState } from '../platform/process-state.js';
import { setupError } from '../platform/safe-reads.js';
import type { Options } from './options.js';
import { OPTIONS } from './table.js';

declare module '../platform/process-state.js' {
  interface ProcessState {
    configured?: Partial<Options>;
  }
}

type Name = keyof Options;

export interface Sources {
  reporterOptions: Record<string, unknown>;
  env: Record<string, string | undefined>;
  /** Under another reporter, unknown and `reporterOnly` reporter options belong to that reporter and are ignored. */
  isOurReporter: boolean;
  /** Suppresses warnings, so that a worker does not repeat those of the main process. */
  quiet: boolean;
}

const ENV_PREFIX = 'LUCID_';
const NAMES = Object.keys(OPTIONS) as Name[];
const STRICT = { noAssertions: 'fail', dangling: 'fail', late: 'fail', swallowed: 'fail' } as const;

const configured = (processState.configured ??= {});

const bare = (name: string): string => name.replace(/[-_]/g, '').toLowerCase();
const byBareName = new Map(NAMES.map((name) => [bare(name), name]));

export function addConfiguration(given: unknown): void {
  if (typeof given !== 'object' || given === null) {
    throw setupError(`configure() takes an object of options, not ${inspect(given)}`);
  }
  const quiet = host.env['MOCHA_WORKER_ID'] !== undefined;
  Object.assign(configured, parse(Object.entries(given), quiet));
}

/** Merges the options. From lowest to highest priority: default, `configure()`, `--reporter-option`, environment. */
export function resolveOptions({ reporterOptions, env, isOurReporter, quiet }: Sources): Options {
  const applies = ([name]: [string, unknown]): boolean => {
    const known = byBareName.get(bare(name));
    return isOurReporter || (known !== undefined && !OPTIONS[known].reporterOnly);
  };
  const variables = Object.entries(env).filter(
    ([name, value]) => name.startsWith(ENV_PREFIX) && value !== '',
  );
  const { github, ...inherited } = inheritedOptions(env);
  const given = {
    // GITHUB_ACTIONS describes the machine, so it only sets the default.
    ...(github !== undefined && { github }),
    ...configured,
    ...parse(Object.entries(reporterOptions).filter(applies), quiet),
    ...inherited,
    ...parse(variables, quiet),
  };
  const defaults = Object.fromEntries(NAMES.map((name) => [name, OPTIONS[name].initial]));
  return { ...defaults, ...(given.strict && STRICT), ...given } as Options;
}

/** Reads variables such as UPDATE. Other tools use these names too, so an invalid value is ignored. */
function inheritedOptions(env: Sources['env']): Partial<Options> {
  const switchedOn = NAMES.filter((name) =>
    OPTIONS[name].variables?.some((variable) => OPTIONS[name].kind.parse(env[variable])),
  );
  return Object.fromEntries(switchedOn.map((name) => [name, true]));
}

function parse(entries: [string, unknown][], quiet: boolean): Partial<Options> {
  const options: Record<string, unknown> = {};
  for (const [written, raw] of entries) {
    const key = bare(written.startsWith(ENV_PREFIX) ? written.slice(ENV_PREFIX.length) : written);
    const name = byBareName.get(key);
    if (!name && !quiet) {
      const nearest = byBareName.get(libraries.levenshtein().closest(key, [...byBareName.keys()]));
      complain(`unknown option ${inspect(written)}; did you mean ${nearest}?`);
    } else if (name && raw !== undefined && raw !== null) {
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
