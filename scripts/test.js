// Runs all tests, under c8 with --coverage, then some on each other stack, and ends with the totals.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findRuntime } from './runtimes.js';

const MOCHA = [
  'node_modules/mocha/bin/mocha.js',
  '--parallel',
  '--jobs',
  '3',
  '--reporter-option',
  'view=dots',
];

const ON_BOTH = [
  'counting/counting',
  'explain/nothing-lost',
  'guest/no-trace',
  'operands/goldens',
  'running/running',
  'soft/soft',
  'stuck/stuck',
  'terminal/views',
  'warnings/warnings',
];

/** The tests that depend most on Mocha's and Chai's versions. The slow ones run on only one of the older stacks. */
const onOlderStack = (...slow) => [...MOCHA, ...[...ON_BOTH, ...slow].map((name) => `test/${name}.test.js`)];

const newestNode = findRuntime('newest-node');

const RUNS = [
  {
    name: 'all tests, Mocha 12 and Chai 6',
    args: [
      ...(process.argv.includes('--coverage') ? ['node_modules/c8/bin/c8.js', process.execPath] : []),
      ...MOCHA,
      'test/**/*.test.js',
      '--ignore',
      'test/versions/**',
    ],
  },
  {
    name: 'Mocha 10 and Chai 4',
    args: onOlderStack('snapshot/snapshots', 'report/outputs', 'options/sources', 'explain/goldens'),
    stack: 'mocha10',
  },
  {
    name: `Mocha 11 and Chai 5${newestNode ? ', on the newest Node LTS' : ''}`,
    args: onOlderStack('captures/captures', 'stacks/sources', 'running/signals'),
    stack: 'mocha11',
    node: newestNode,
  },
];

const folder = fs.mkdtempSync(join(tmpdir(), 'totals-'));
const totals = { passed: 0, failed: 0, skipped: 0 };
for (const [index, { name, args, stack = 'newest', node = process.execPath }] of RUNS.entries()) {
  console.log(`\n# ${name}`);
  const file = join(folder, `${index}.json`);
  const { status } = spawnSync(node, [...args, '--reporter-option', `json=${file}`], {
    stdio: 'inherit',
    env: { ...process.env, TEST_STACK: stack },
  });
  const {
    passes = 0,
    failures = 0,
    pending = 0,
  } = fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, 'utf8')).stats : {};
  totals.passed += passes;
  totals.skipped += pending;
  // A run that crashed, or covered too few lines, counts as one failure.
  totals.failed += failures || Number(status !== 0);
}
fs.rmSync(folder, { recursive: true });
console.log(
  `\n${totals.passed} passed, ${totals.failed} failed${totals.skipped > 0 ? `, ${totals.skipped} skipped` : ''}`,
);
process.exitCode = totals.failed > 0 ? 1 : 0;
