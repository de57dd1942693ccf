// Runs the tour, and exits with 0 when exactly the tests that are meant to fail do.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { showWhy } from './why.js';

const MEANT_TO_FAIL = [
  'rejects a negative price',
  'stays within the limit',
  'keeps the address',
  'prints a receipt',
  'is paid at once',
];

const folder = fs.mkdtempSync(join(tmpdir(), 'tour-'));
const file = join(folder, 'report.json');
const mocha = createRequire(import.meta.url).resolve('mocha/bin/mocha.js');

function run(args, variables, stdio) {
  const env = { ...process.env, LUCID_GITHUB: 'false', ...variables };
  return spawnSync(process.execPath, [mocha, ...args], { cwd: import.meta.dirname, stdio, env });
}

run(process.argv.slice(2), { LUCID_JSON: file }, 'inherit');
console.log('And again with -O onlyFailed=report.json, up to its summary:');
const colour = process.stdout.isTTY && process.stdout.hasColors() ? ['--color'] : [];
const again = run(colour, { LUCID_ONLY_FAILED: file }, ['ignore', 'pipe', 'inherit']);
console.log(/^[^]*? failing.*\n/.exec(again.stdout)?.[0] ?? String(again.stdout));

showWhy(join(folder, 'shop'), colour);

const { tests } = fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, 'utf8')) : { tests: [] };
fs.rmSync(folder, { recursive: true });
const failed = tests.filter(({ state }) => state === 'failed').map(({ titlePath }) => titlePath.at(-1));
if (failed.join() === MEANT_TO_FAIL.join() && again.status === failed.length) {
  console.log(`These ${failed.length} tests fail on purpose, to show the reports.`);
} else {
  console.error(`These tests were meant to fail: ${MEANT_TO_FAIL.join('; ')}.`);
  process.exitCode = 1;
}
