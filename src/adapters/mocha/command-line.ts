import { pairsOf } from '../../options/reporter-options.js';
import type { started } from '../../platform/arguments.js';
import { host } from '../../platform/host.js';
import { resolveFrom } from '../../platform/modules.js';
import { dirname, isInside } from '../../platform/paths.js';
import { realPath } from '../../platform/real-paths.js';

/** The arguments after which `npx mocha` starts as this process did. Undefined where the user has another command. */
export function argumentsOf({ script, args, nodeArgs }: typeof started): string[] | undefined {
  const manifest = resolveFrom(host.cwd, 'mocha/package.json');
  if (!host.isNode || !manifest || !isInside(dirname(manifest), realPath(script))) return undefined;
  // ts-mocha starts Mocha with a file of its own, and passes its flags in the environment.
  if (args.some((arg) => /[\\/]ts-mocha[\\/](?:src[\\/])?index\.js$/.test(arg))) return undefined;
  const isRestarted = /[\\/]lib[\\/]cli[\\/]cli\.c?js$/.test(script) && args.includes('--no-config');
  // MOCHA_OPTIONS is read again, and a default may have been typed to overrule it.
  const needed = isRestarted && !host.env['MOCHA_OPTIONS'] ? withoutDefaults(args) : args;
  return [...nodeOptionsOf(nodeArgs).map((option) => `--node-option=${option}`), ...needed];
}

const DEFAULTS = { diff: '', extension: 'js cjs mjs', reporter: 'spec', timeout: '2000', ui: 'bdd' };

/** To pass flags to Node, Mocha starts again with each of its options spelled out, as `--ui=bdd` or `--ui bdd`. */
function withoutDefaults(args: string[]): string[] {
  let rest = args;
  for (const [name, initial] of Object.entries(DEFAULTS)) {
    const flag = `--${name}`;
    const isOwn = (arg: string, at: number, all: string[]): boolean =>
      arg === flag || arg.startsWith(`${flag}=`) || (initial !== '' && all[at - 1] === flag);
    const values = rest.filter(isOwn).filter((arg) => arg !== flag);
    if (values.join(' ').replaceAll(`${flag}=`, '') === initial)
      rest = rest.filter((...each) => !isOwn(...each));
  }
  return rest;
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

/** Drops the flags that ask for workers. */
export const withoutWorkers = (args: string[]): string[] =>
  args.filter(
    (arg, at) =>
      !/^(?:-p|--parallel|(?:-j|--jobs)(?:=\d+)?)$/.test(arg) && !/^(?:-j|--jobs)$/.test(args[at - 1] ?? ''),
  );

/** A flag whose value `splitArguments` takes out. Mocha spells an object as `--reporter-option.name=value`. */
const TAKEN_OUT =
  /^(?:-O|--reporter-?options?(?:\.([^=]+))?|--(slow|watch-files|watch-ignore))(?:=([^]*))?$/i;

/** Parts Mocha's arguments into the reporter options and the rest, and drops those for watching and for looks. */
export function splitArguments(args: string[]): { words: string[]; options: Record<string, unknown> } {
  const [words, options]: [string[], Record<string, unknown>] = [[], {}];
  const rest = args.filter((arg) => !/^(?:--|-w|--watch(?:=true)?|--(?:no-)?colors?)$/.test(arg));
  for (let arg = rest.shift(); arg !== undefined; arg = rest.shift()) {
    const match = TAKEN_OUT.exec(arg);
    if (!match) words.push(arg);
    else {
      const [, name, dropped, value = rest.shift()] = match;
      if (!dropped) Object.assign(options, Object.fromEntries(pairsOf(name ? { [name]: value } : value)));
    }
  }
  return { words, options };
}
