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

/** The options that every command leaves out, beside the file outputs. They write, or choose the tests. */
const NOT_REPEATED = /^(?:github|update|prune|rerun|onlyFailed|slowest)$/;

/** A rerun names its tests, whatever their shard. `why` prints no tests, so it has no use for a view. */
const NOT_IN_RERUN = /^(?:shard|timings)$/;
const NOT_IN_WHY = /^view$/;

interface Rerun {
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
  const variables = variablesWithout(NOT_IN_RERUN);
  if (updates) variables.push([host.isWindows || host.env['LUCID_UPDATE'] ? 'LUCID_UPDATE' : 'UPDATE', '1']);
  const repeated = optionsWithout(NOT_IN_RERUN, { ...given.options, ...options });
  const words = [
    ...specs.map((spec) => (spec.startsWith('-') ? `./${spec}` : spec)),
    ...given.words.filter((word) => !specs.includes(word)),
  ];
  return commandOf(['mocha'], words, [...repeated, ['rerun', ids.join('+')]], variables);
}

/** The command that looks for the cause of a run's failures. `options` are all that the run had, with its seed. */
export function whyCommand(args: string[], options: Record<string, unknown>): string | undefined {
  const given = splitArguments(args);
  // Mocha finds the configured options by itself, unless the command has some.
  const hasOwn = optionsWithout(NOT_IN_WHY, { ...given.options, seed: options['seed'] }).length > 0;
  const repeated = hasOwn ? optionsWithout(NOT_IN_WHY, { ...given.options, ...options }) : [];
  return commandOf(
    ['mocha-lucid', 'why', '--'],
    given.words,
    repeated,
    variablesWithout(NOT_IN_WHY),
  )?.replace(/ --$/, '');
}

type Pair = [name: string, value: unknown];

function commandOf(
  program: string[],
  args: string[],
  options: Pair[],
  variables: Pair[],
): string | undefined {
  // Windows cannot set a variable for one command. There, ours become options, and the others stay set in the shell.
  const [prefixes, asOptions] = host.isWindows
    ? [[], variables.filter(([name]) => name.startsWith('LUCID_'))]
    : [variables, []];
  const pairs = [...options, ...asOptions].map(([name, value]) => `${name}=${[value].flat().join(';')}`);
  // Mocha splits a reporter option at each comma and each equals sign.
  if (pairs.some((pair) => /,|=.*=/.test(pair))) return undefined;
  const words = [...args, ...pairs.flatMap((pair) => ['-O', pair])];
  if (holdsSecret(words) || holdsSecret(prefixes.flatMap((pair) => pair.join('=').split(' '))))
    return undefined;
  const parts = [
    ...prefixes.map(([name, value]) => `${name}=${quoted(String(value))}`),
    started.isPlugAndPlay ? 'yarn' : 'npx',
    ...program,
    ...words.map((word) => quoted(word)),
  ];
  const command = parts.join(' ');
  const isPrintable = command.length <= MAX_LENGTH && withoutCommands(safeText(command)) === command;
  return isPrintable && !parts.includes(undefined) ? command : undefined;
}

/** Those of our options that a command repeats. */
const optionsWithout = (needless: RegExp, options: object): Pair[] =>
  Object.entries(options).filter(([name, value]: Pair) => {
    const option = optionNamed(name);
    const isText = [value].flat().every((item) => ['string', 'number', 'boolean'].includes(typeof item));
    if (option === undefined || !isText) return false;
    return !isFileOption(option) && !NOT_REPEATED.test(option) && !needless.test(option);
  });

const variablesWithout = (needless: RegExp): Pair[] =>
  Object.entries(host.env).filter(([name, value]) => {
    if (!value) return false;
    if (name.startsWith('LUCID_')) return optionsWithout(needless, { [name]: value }).length > 0;
    // Yarn sets NODE_OPTIONS itself.
    return name === 'MOCHA_OPTIONS' || (name === 'NODE_OPTIONS' && !started.isPlugAndPlay);
  });
