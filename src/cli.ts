#!/usr/bin/env node
import { parseArgs } from 'node:util';
import { forEachFile } from './options/file-outputs.js';
import { OPTIONS } from './options/options.js';
import { complain, host } from './platform/host.js';
import { withMemoryGuard } from './platform/memory-guard.js';
import { VERSION } from './platform/process-state.js';
import { fieldOf, reasonOf } from './platform/safe-reads.js';
import { writeOutputs } from './render/outputs.js';
import { plainLines } from './render/plain.js';
import { Terminal } from './render/terminal/terminal.js';
import { hasFailed } from './report/order.js';
import { readShards } from './report/shards.js';
import { span } from './report/spans.js';
import { why } from './why/command.js';

const HELP = `Usage: mocha-lucid report FILE... [options]
       mocha-lucid why [options] [-- MOCHA'S ARGUMENTS]

\`why\` finds the change or the earlier test that makes a test fail.
It has a --help of its own.

\`report\` merges the reports that the json=FILE option saved, and prints them
as one run.

Options:
  --html FILE     write the HTML page
  --junit FILE    write JUnit XML
  --junit-strict  keep it to the schema of Jenkins's xUnit plugin
  --json FILE     save the merged report
  --view VIEW     spec (default), dots or failures
  --all           print every failure, and not one of each cause
  --github        print annotations and write the job summary
  --color         use colour; --no-color does without
  --inline-diffs  show both versions of a line in one
  -h, --help      show this help
  -v, --version   show the version

Exit code: 0 if all passed, 1 if a test failed or a run is incomplete,
2 if a file cannot be read or written, or memory is short.
`;

const FLAGS = {
  ...forEachFile(() => ({ type: 'string' }) as const),
  'junit-strict': { type: 'boolean' },
  view: { type: 'string', default: 'spec' },
  all: { type: 'boolean', default: false },
  github: { type: 'boolean' },
  color: { type: 'boolean' },
  'no-color': { type: 'boolean' },
  'inline-diffs': { type: 'boolean', default: false },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

/** Returns the exit code. */
function run(args: string[]): number {
  const { values, positionals } = parseArgs({ args, options: FLAGS, allowPositionals: true });
  const [command, ...files] = positionals;
  if (values.help || values.version) {
    host.writeOutput(values.help ? HELP : `${VERSION}\n`);
    return 0;
  }
  if (command !== 'report' || files.length === 0)
    throw new Error('usage: mocha-lucid report FILE..., or mocha-lucid why; see mocha-lucid --help');
  const view = OPTIONS.view.kind.parse(values.view);
  if (!view) throw new Error(`--view takes ${OPTIONS.view.kind.takes}, not ${values.view}`);

  return withMemoryGuard(files, () => {
    const report = readShards(files);
    const color = values['no-color'] ? false : values.color;
    const total = (): number => report.tests.length;
    const showAll = { isOn: values.all, option: '--all' };
    new Terminal({ view, color, inlineDiffs: values['inline-diffs'], total, showAll }).replay(report);
    const faults = writeOutputs(report, { ...values, junitStrict: values['junit-strict'] });
    for (const fault of faults) complain(fault);
    return faults.length > 0 ? 2 : Number(hasFailed(report));
  });
}

async function main(args: string[]): Promise<void> {
  try {
    process.exitCode = args[0] === 'why' ? await why(args.slice(1)) : run(args);
  } catch (error) {
    // Drop Node's advice on positional arguments, which does not apply to this command.
    complain(reasonOf(error).replace(/\. To specify a positional.*/s, '; see mocha-lucid --help'));
    // What a process that we started has printed.
    const output = fieldOf(error, 'cause');
    if (typeof output === 'string')
      host.writeError(plainLines(output.split('\n').map((text) => [span('styled', text)])));
    process.exitCode = 2;
  }
}

void main(process.argv.slice(2));
