import { testsIn } from '../../adapters/mocha/mocha-internals.js';
import type { Run } from '../../adapters/mocha/run.js';
import { groupBy } from '../../platform/group-by.js';
import { host } from '../../platform/host.js';
import { reportPath } from '../../platform/paths.js';
import { safeText, withoutCommands } from '../../platform/safe-text.js';
import { quoted } from '../../platform/shell.js';
import { entriesOf, failuresOfEntry, isTest, type Entry } from '../../report/order.js';
import type { Report } from '../../report/report.js';
import { holdsSecret } from '../../values/secrets.js';
import { idFor } from './ids.js';
import { patternFor } from './pattern.js';
import { settingOf, type Origin, type Setting } from './setting.js';

export { selectById } from './ids.js';

/** The longest command to print. A shell's expansion of a glob can put hundreds of specs into one. */
const MAX_LENGTH = 2000;

/** How a command picks its tests: its words after `mocha`, and the reporter options that it needs. */
interface Selection {
  words: string[];
  options: string[];
}

/** Gives each failure its `rerun` and `accept` commands. It gets none if no command would select it exactly. */
export function addCommands(report: Report, origin: Origin): void {
  let setting: Setting | undefined;
  try {
    setting = settingOf(origin);
  } catch {
    // A configuration file may be gone or broken by now. The report then goes without commands.
  }
  if (!setting) return;
  const { run, started } = origin;
  const select = selector(report, run, setting);
  const launcher = [started.isPlugAndPlay ? 'yarn' : 'npx', 'mocha'];
  for (const entry of entriesOf(report)) {
    const failures = failuresOfEntry(entry);
    const selection = failures.length > 0 && select(entry);
    if (!selection) continue;
    const words = [...launcher, ...selection.words];
    for (const failure of failures) {
      const trace = failure.traceHelps && !run.options.trace ? ['trace=true'] : [];
      failure.rerun = commandOf(words, [...selection.options, ...trace], [], setting);
      // The command of a hook runs its suite, whose other snapshots the user has not seen.
      if (!failure.updatable || !isTest(entry)) continue;
      const update = host.isWindows || host.env['LUCID_UPDATE'] ? 'LUCID_UPDATE' : 'UPDATE';
      failure.accept = commandOf(words, selection.options, [[update, '1']], setting);
    }
  }
}

/** Returns the function that picks a failed test, or the suite of a failed hook: by `--grep`, or else by its id. */
function selector(report: Report, run: Run, setting: Setting): (entry: Entry) => Selection | undefined {
  const isParallel = run.runner.isParallelMode();
  const specs = new Set(run.specs.map(reportPath));
  const listed = groupBy(report.tests, ({ titlePath }) => titlePath.join(' '));
  const defined = isParallel
    ? listed
    : groupBy(
        testsIn(run.root).map((test) => ({ file: reportPath(test.file ?? ''), titlePath: test.titlePath() })),
        ({ titlePath }) => titlePath.join(' '),
      );
  const knowsAllTests =
    !isParallel || !(report.incomplete || run.mochaOptions.bail || run.options.onlyFailed);
  // A rerun by `--grep` would start by clearing the folder of captures.
  const hasCaptures = report.captures ?? [...entriesOf(report)].some(({ captures }) => captures);
  const withGrep = knowsAllTests && !hasCaptures && !run.options.rerun ? setting.withGrep : undefined;

  function isGrepExact(entry: Entry, titles: string[]): boolean {
    if (isTest(entry)) return defined.get(titles.join(' '))?.length === 1;
    if (run.mochaOptions.grep) return false;
    const start = `${titles.join(' ')} `;
    const matched = [...defined].flatMap(([title, tests]) => (title.startsWith(start) ? tests : []));
    return matched.every(
      ({ file, titlePath }) =>
        file === entry.file && titles.every((title, depth) => title === titlePath[depth]),
    );
  }

  function idOf(entry: Entry, titles: string[]): string {
    // A rerun of one test has not seen the other tests of that title.
    if (run.options.rerun && report.tests.length === 1) return run.options.rerun;
    if (!isTest(entry)) return idFor(entry.file, titles);
    const key = JSON.stringify([entry.file, titles]);
    const twins = listed
      .get(titles.join(' '))
      ?.filter(({ file, titlePath }) => JSON.stringify([file, titlePath]) === key);
    return idFor(entry.file, titles, twins?.indexOf(entry));
  }

  return (entry) => {
    const { file, titlePath } = entry;
    const titles = isTest(entry) ? titlePath : titlePath.slice(0, -1);
    if (titles.length === 0 || !specs.has(file)) return undefined;
    const files = (setting.specs ?? [file]).map((spec) => (spec.startsWith('-') ? `./${spec}` : spec));
    const pattern = patternFor(titles, !isTest(entry));
    if (withGrep && quoted(pattern) && pattern.length < MAX_LENGTH / 2 && isGrepExact(entry, titles))
      return { words: [...files, '-g', pattern, ...withGrep], options: [] };
    // In a worker, only our hooks can select by id.
    if (isParallel && !report.counted) return undefined;
    return { words: [...files, ...setting.withId], options: [`rerun=${idOf(entry, titles)}`] };
  };
}

/** Writes a command for the user's shell. Returns undefined if it is too long, holds a secret, or could not be pasted. */
function commandOf(
  words: string[],
  ownOptions: string[],
  ownVariables: [string, string][],
  setting: Setting,
): string | undefined {
  const variables = [...setting.variables, ...ownVariables];
  // Windows cannot set a variable for one command. There, NODE_OPTIONS stays set in the user's shell.
  const [prefixes, asOptions] = host.isWindows
    ? [[], variables.filter(([name]) => name !== 'NODE_OPTIONS')]
    : [variables, []];
  const options = [...setting.options, ...asOptions.map((pair) => pair.join('=')), ...ownOptions];
  if (options.length > 0) options.unshift(...setting.fragileOptions);
  // Mocha splits a reporter option at each comma and each equals sign.
  if (options.some((option) => /,|=.*=/.test(option))) return undefined;
  if (holdsSecret([...options, ...prefixes.map((pair) => pair.join('='))])) return undefined;
  const parts = [
    ...prefixes.map(([name, value]) => `${name}=${quoted(value)}`),
    ...[...words, ...options.flatMap((option) => ['-O', option])].map(quoted),
  ];
  const command = parts.join(' ');
  const isPrintable = command.length <= MAX_LENGTH && withoutCommands(safeText(command)) === command;
  return isPrintable && !parts.includes(undefined) ? command : undefined;
}
