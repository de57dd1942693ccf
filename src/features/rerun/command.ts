import { splitArguments } from '../../adapters/mocha/command-line.js';
import { isFileOption } from '../../options/file-outputs.js';
import { optionNamed } from '../../options/resolve.js';
import { started } from '../../platform/arguments.js';
import { host } from '../../platform/host.js';
import { safeText, withoutCommands } from '../../platform/safe-text.js';
import { quoted } from '../../platform/shell.js';
import { holdsSecret } from '../../values/secrets.js';

/** The longest command to print. A shell's expansion of a glob can put hundreds of specs into one. */
const MAX_LENGTH = 2000;

/** The options that a command leaves out, beside the file outputs. They write files, or choose which tests to run or update. */
const NOT_REPEATED = /^(?:github|update|prune|rerun|onlyFailed|shard|timings|slowest)$/;

export interface Rerun {
  /** The user's arguments to `mocha`. */
  args: string[];
  /** Specs to name before the arguments, in this order. */
  specs?: string[];
  /** The ids of the tests and suites to run. */
  ids: string[];
  /** Reporter options beside those in `args`, such as the `seed` of a random order. */
  options?: Record<string, unknown>;
  /** Whether the command updates snapshots. */
  updates?: boolean;
}

/** Writes a command for the user's shell. Returns undefined if it is too long, holds a secret, or could not be pasted. */
export function rerunCommand({ args, specs = [], ids, options, updates }: Rerun): string | undefined {
  const given = splitArguments(args);
  const variables = Object.entries(host.env).filter(([name, value]) => value && isRepeatedVariable(name));
  if (updates) variables.push([host.isWindows || host.env['LUCID_UPDATE'] ? 'LUCID_UPDATE' : 'UPDATE', '1']);
  // Windows cannot set a variable for one command. There, ours become options, and the others stay set in the shell.
  const [prefixes, asOptions] = host.isWindows
    ? [[], variables.filter(([name]) => name.startsWith('LUCID_'))]
    : [variables, []];
  const repeated = Object.entries({ ...given.options, ...options }).filter(isRepeatedOption);
  const pairs = [...repeated, ...asOptions, ['rerun', ids.join('+')]].map(
    ([name, value]) => `${name}=${[value].flat().join(';')}`,
  );
  // Mocha splits a reporter option at each comma and each equals sign.
  if (pairs.some((pair) => /,|=.*=/.test(pair))) return undefined;
  const words = [
    ...specs.map((spec) => (spec.startsWith('-') ? `./${spec}` : spec)),
    ...given.words.filter((word) => !specs.includes(word)),
    ...pairs.flatMap((pair) => ['-O', pair]),
  ];
  return commandOf('mocha', words, prefixes);
}

/** The command that looks for the cause of a run's failures. */
export function whyCommand(args: string[]): string | undefined {
  const variables = Object.entries(host.env).filter(([name, value]) => value && isRepeatedVariable(name));
  return commandOf(
    'mocha-lucid',
    ['why', ...(args.length > 0 ? ['--', ...args] : [])],
    host.isWindows ? [] : variables,
  );
}

function commandOf(
  program: string,
  words: string[],
  prefixes: [string, string | undefined][],
): string | undefined {
  if (holdsSecret(words) || holdsSecret(prefixes.flatMap((pair) => pair.join('=').split(' '))))
    return undefined;
  const parts = [
    ...prefixes.map(([name, value = '']) => `${name}=${quoted(value)}`),
    `${started.isPlugAndPlay ? 'yarn' : 'npx'} ${program}`,
    ...words.map((word) => (word === '--' ? word : quoted(word))),
  ];
  const command = parts.join(' ');
  const isPrintable = command.length <= MAX_LENGTH && withoutCommands(safeText(command)) === command;
  return isPrintable && !parts.includes(undefined) ? command : undefined;
}

function isRepeatedOption([name, value]: [string, unknown]): boolean {
  const option = optionNamed(name);
  const isText = [value].flat().every((item) => ['string', 'number', 'boolean'].includes(typeof item));
  return option !== undefined && !isFileOption(option) && !NOT_REPEATED.test(option) && isText;
}

function isRepeatedVariable(name: string): boolean {
  if (name.startsWith('LUCID_')) return isRepeatedOption([name, '']);
  // Yarn sets NODE_OPTIONS itself.
  return name === 'MOCHA_OPTIONS' || (name === 'NODE_OPTIONS' && !started.isPlugAndPlay);
}
