import { inspect } from 'node:util';
import { setupError } from '../platform/errors.js';
import { complain } from '../platform/host.js';
import { load } from '../platform/load.js';
import { shared } from '../platform/shared.js';
import type { Options } from './options.js';
import { OPTIONS } from './table.js';

type Name = keyof Options;

export interface Sources {
  reporterOptions: Record<string, unknown>;
  env: Record<string, string | undefined>;
  /** Under another reporter, most reporter options are that reporter's. */
  isOurReporter: boolean;
  /** A worker repeats none of the main process's warnings. */
  quiet: boolean;
}

const ENV_PREFIX = 'LUCID_';
const NAMES = Object.keys(OPTIONS) as Name[];
const STRICT = { noAssertions: 'fail', dangling: 'fail', late: 'fail', swallowed: 'fail' } as const;

const configured = shared<Partial<Options>>('configured', () => ({}));

const bare = (name: string): string => name.replace(/[-_]/g, '').toLowerCase();
const byBareName = new Map(NAMES.map((name) => [bare(name), name]));

export function addConfiguration(given: unknown): void {
  if (typeof given !== 'object' || given === null) {
    throw setupError(`configure() takes an object of options, not ${inspect(given)}`);
  }
  const quiet = process.env['MOCHA_WORKER_ID'] !== undefined;
  Object.assign(configured, parse(Object.entries(given), quiet));
}

/** Lowest to highest: default, `configure()`, `--reporter-option`, environment. */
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
  const defaults = Object.fromEntries(
    NAMES.map((name) => [name, OPTIONS[name].initial]),
  ) as unknown as Options;
  return { ...defaults, ...(given.strict && STRICT), ...given };
}

/** Other tools use names such as UPDATE too, so a value that means nothing to us is no error. */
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
    if (!name) {
      if (!quiet) complain(`unknown option ${inspect(written)}; did you mean ${nearestName(key)}?`);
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

function nearestName(key: string): Name | undefined {
  return byBareName.get(load('fastest-levenshtein').closest(key, [...byBareName.keys()]));
}
