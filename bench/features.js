import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { launch } from '../examples/browser/chromium.js';
import { compare, quantile } from './measure.js';
import { folderWith, LUCID, MOCHA } from './runners.js';

function snapshotSuite(name, files, setUp, args) {
  const text = `const { expect } = require('chai');
    describe('suite', () => { for (let n = 0; n < 100; n++) it('test ' + n, () => { expect({ n, tags: ['a', 'b'] }).toMatchSnapshot(); }); });`;
  const specs = Array.from({ length: files }, (_, index) => [`test/${index}.cjs`, text]);
  const cwd = folderWith({ ...Object.fromEntries(specs), 'setup.cjs': `require('chai').use(${setUp});` });
  const command = { name, cwd, args: [...args, '--file', 'setup.cjs'] };
  // The first run writes them.
  execFileSync(process.execPath, command.args, { cwd, stdio: 'ignore', env: { UPDATE_SNAPSHOT: '1' } });
  return command;
}

function snapshots() {
  const ours = "require('mocha-lucid/chai').snapshots";
  const commands = [
    snapshotSuite(
      'mocha-chai-jest-snapshot',
      100,
      "require('mocha-chai-jest-snapshot').jestSnapshotPlugin()",
      MOCHA,
    ),
    snapshotSuite('mocha-lucid', 100, ours, LUCID),
    snapshotSuite('mocha-lucid, ten times', 1000, ours, LUCID),
  ];
  compare('snapshots: 10,000 in 100 files', commands, 5);
}

function matchers() {
  const cwd = folderWith({ 'run.js': fs.readFileSync(join(import.meta.dirname, 'matchers.js')) });
  execFileSync(process.execPath, ['run.js'], { cwd, stdio: 'inherit' });
}

async function outputs() {
  const text = `import { expect } from 'chai';
    for (let suite = 0; suite < process.env.SUITES; suite++) describe('suite ' + suite, () => {
      for (let n = 0; n < 100; n++) it('test ' + n, () => { expect({ n }).to.deep.equal({ n: n || suite + 1 }); });
    });`;
  const cwd = folderWith({ 'a.js': text });
  const commands = [100, 1000].map((suites) => {
    const saving = [...LUCID, '-O', `json=${suites}.json`, '--pass-on-failing-test-suite', 'a.js'];
    execFileSync(process.execPath, saving, { cwd, stdio: 'ignore', env: { SUITES: String(suites) } });
    const files = ['--html', `${suites}.html`, '--junit', 'junit.xml', '--json', 'merged.json', '--github'];
    return {
      name: `${suites / 10},000 tests`,
      cwd,
      exits: 1,
      args: [join(import.meta.dirname, '../dist/cli.js'), 'report', `${suites}.json`, ...files],
    };
  });
  compare('outputs: all of them, from a saved report in which 1% fail', commands, 3);

  const browser = await launch();
  const times = [];
  for (let round = 0; round < 5; round++) {
    const page = await browser.newPage();
    const start = performance.now();
    await page.goto(pathToFileURL(join(cwd, '100.html')).href);
    await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve))));
    times.push(performance.now() - start);
    await page.close();
  }
  await browser.close();
  console.log(`  the page of 10,000 tests is painted after ${quantile(times, 0.5).toFixed(0)} ms`);
}

export const FEATURES = { snapshots, matchers, outputs };
