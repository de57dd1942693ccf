// Runs the tour, and exits with 0 when exactly the tests that are meant to fail do.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const MEANT_TO_FAIL = [
  'rejects a negative price',
  'keeps the address',
  'prints a receipt',
  'passes on a refusal',
  'makes all its checks',
];

const folder = fs.mkdtempSync(join(tmpdir(), 'tour-'));
const file = join(folder, 'report.json');
const mocha = createRequire(import.meta.url).resolve('mocha/bin/mocha.js');
const env = { ...process.env, LUCID_JSON: file, LUCID_GITHUB: 'false' };
spawnSync(process.execPath, [mocha, ...process.argv.slice(2)], {
  cwd: import.meta.dirname,
  stdio: 'inherit',
  env,
});

const { tests } = fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, 'utf8')) : { tests: [] };
fs.rmSync(folder, { recursive: true });
const failed = tests.filter(({ state }) => state === 'failed').map(({ titlePath }) => titlePath.at(-1));
if (failed.join() === MEANT_TO_FAIL.join()) {
  console.log(`These ${failed.length} tests fail on purpose, to show the reports.`);
} else {
  console.error(`These tests were meant to fail: ${MEANT_TO_FAIL.join('; ')}.`);
  process.exitCode = 1;
}
