// How many runs of Mocha `mocha-lucid why` needs, with the culprit at the start, in the middle and at the end.
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const ROOT = join(import.meta.dirname, '..');

const lines = (count, lineOf) => Array.from({ length: count }, (_, n) => lineOf(n)).join('\n\n');

function measure(wanted, committed, changed = {}) {
  const cwd = fs.mkdtempSync(join(tmpdir(), 'bench-why-'));
  const write = (files) =>
    Object.entries(files).forEach(([name, text]) => fs.writeFileSync(join(cwd, name), text));
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=bench', '-c', 'user.email=bench@example.invalid', ...args], {
      cwd,
    });
  write(committed);
  git('init', '-q');
  git('add', '-A');
  git('commit', '-qm', 'Start');
  write(changed);
  fs.symlinkSync(join(ROOT, 'node_modules'), join(cwd, 'node_modules'), 'junction');
  const { stdout, stderr } = spawnSync(
    process.execPath,
    [join(ROOT, 'dist/cli.js'), 'why', '--', 'spec.cjs'],
    {
      cwd,
    },
  );
  fs.rmSync(cwd, { recursive: true });
  if (!String(stdout).includes(wanted)) throw new Error(`it did not find ${wanted}:\n${stdout}${stderr}`);
  console.log(`  ${wanted.padEnd(20)} ${/\((\d+ runs in .*)\)/.exec(stdout)[1]}`);
}

export const WHY = {
  'why: one bug among 100 hunks'() {
    console.log('\nwhy: one bug among 100 hunks');
    const spec =
      "it('sums', () => require('assert').equal(require('./steps.cjs').reduce((a, b) => a + b), 4950));";
    for (const bug of [0, 50, 99]) {
      const before = lines(100, (n) => `(module.exports = Array.from(module.exports))[${n}] = ${n};`);
      const after = lines(
        100,
        (n) => `(module.exports = Array.from(module.exports))[${n}] = ${n} + ${Number(n === bug)};`,
      );
      measure(`steps.cjs:${2 * bug + 1}`, { 'spec.cjs': spec, 'steps.cjs': before }, { 'steps.cjs': after });
    }
  },

  'why: one polluter among 1,000 tests'() {
    console.log('\nwhy: one polluter among 1,000 tests');
    for (const polluter of [0, 500, 999]) {
      const earlier = lines(
        1000,
        (n) => `it('case ${n}', () => { ${n === polluter ? 'globalThis.mode = 1;' : ''} });`,
      );
      const victim = "it('victim', () => require('assert').ok(!globalThis.mode));";
      measure(`case ${polluter} `, { 'spec.cjs': `${earlier}\n${victim}` });
    }
  },
};
