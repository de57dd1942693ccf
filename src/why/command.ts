import { constants } from 'node:os';
import { parseArgs } from 'node:util';
import { exists } from '../platform/files.js';
import { host, now } from '../platform/host.js';
import { absolutePath } from '../platform/paths.js';
import { foldersUpFrom } from '../platform/repository.js';
import { writeFile } from '../platform/write-file.js';
import { Screen } from '../render/terminal/screen.js';
import { counted, dim, line, span, timeText } from '../report/spans.js';
import { readHistory, type History } from './changes.js';
import { findingLines, savedFinding, type Finding } from './findings.js';
import { Investigation } from './investigation.js';
import { ProjectCopy } from './project-copy.js';
import { Trials } from './trials.js';

const HELP = `Usage: mocha-lucid why [options] [-- MOCHA'S ARGUMENTS]

Runs the tests, and finds out why some fail: by chance, after an earlier test,
or because of a change. The trials run in a copy of the project.

Options:
  --since REV      try the changes since this revision; by default since HEAD,
                   or in a clean tree since the branch left the default branch
  --build COMMAND  run this in the copy before each trial
  --json FILE      save the findings
  --color          use colour; --no-color does without
  -h, --help       show this help

Exit code: 0 if nothing fails, 1 if there are findings, 2 if it cannot run.
`;

const FLAGS = {
  since: { type: 'string' },
  build: { type: 'string' },
  json: { type: 'string' },
  color: { type: 'boolean' },
  'no-color': { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
} as const;

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

const PROGRESS_MS = 200;

/** Without git, the project is the nearest folder that has a package.json. */
const rootOf = (history: History | undefined): string =>
  history?.root ?? foldersUpFrom(host.cwd).find((folder) => exists(`${folder}/package.json`)) ?? host.cwd;

/** Returns the exit code. */
export async function why(args: string[]): Promise<number> {
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  const { values, positionals } = parseArgs({
    args: args.slice(0, end),
    options: FLAGS,
    allowPositionals: true,
  });
  if (values.help) {
    host.writeOutput(HELP);
    return 0;
  }
  if (positionals.length > 0)
    throw new Error(`Mocha's arguments go after two dashes: why -- ${positionals.join(' ')}`);
  const json = values.json && absolutePath(values.json);
  const history = readHistory(values.since, json);
  const screen = new Screen(values['no-color'] ? false : values.color);
  const abort = new AbortController();
  for (const name of SIGNALS) host.on(name, () => abort.abort(name));

  const root = rootOf(history);
  const copy = new ProjectCopy(root);
  const mochaArgs = args.slice(end + 1);
  const trials = new Trials({ copy, root, mochaArgs, build: values.build, signal: abort.signal });
  const findings: Finding[] = [];
  let investigation: Investigation | undefined;
  const start = now();
  const progress = (text: string): unknown =>
    screen.isTerminal && screen.write(`\r\x1B[K${text.slice(0, screen.width - 1)}`);
  const timer = setInterval(
    () => progress(`  run ${trials.count}: ${investigation?.step ?? 'all tests'}`),
    PROGRESS_MS,
  );
  function tell(finding: Finding): void {
    findings.push(finding);
    progress('');
    screen.print(findingLines(finding, screen.width));
  }

  try {
    screen.print([[]]);
    progress('  copying the project');
    copy.make();
    const report = await trials.runAll();
    // If no spec loads, only a change is worth a finding. Otherwise Mocha's own words say more.
    const isLoaded = report.tests.length > 0 || !report.incomplete;
    const cannotLoad = isLoaded ? undefined : trials.cannot('the tests cannot run');
    investigation = new Investigation(trials, report, history);
    for await (const finding of investigation.findings()) {
      if (cannotLoad && finding.kind !== 'change') throw cannotLoad;
      tell(finding);
    }
    progress('');
    const total =
      findings.length > 0 ? '' : span('pass', `${report.stats.passes} passing, and nothing fails `);
    screen.print([
      line('  ', total, dim(`(${counted(trials.count, 'run')} in ${timeText(now() - start)})`)),
      [],
    ]);
  } catch (error) {
    progress('');
    if (!abort.signal.aborted) throw error;
    const reason = `interrupted at this step: ${investigation?.step.replace(';', ',')}`;
    if (!investigation) screen.print([line('  interrupted before the tests had run'), []]);
    else if (investigation.open[0]) tell({ kind: 'unknown', reason, failing: investigation.open });
  } finally {
    clearInterval(timer);
    copy.remove();
  }
  if (json) writeFile(json, `${JSON.stringify({ findings: findings.map(savedFinding) }, undefined, 2)}\n`);
  if (abort.signal.aborted) return 128 + constants.signals[abort.signal.reason as (typeof SIGNALS)[number]];
  return Number(findings.length > 0);
}
