import { expect } from 'chai';
import { HOOKS, LUCID, PARALLEL, project, spec, STACK } from '../support/project.js';

const PASS = "it('passes', () => { expect(1).to.equal(1); });";
const FAIL = "it('fails', () => { expect(1).to.equal(2); });";
const summary = ({ report }) =>
  report.tests.map(({ titlePath, state, assertions }) => `${titlePath.at(-1)} ${state} ${assertions}`);
const lucid = (body, ...flags) => project({ 'a.js': spec(body) }).lucid([...flags, 'a.js']);

describe('the ways to run Mocha', () => {
  it('--retries counts the last attempt', async () => {
    const run = await lucid(FAIL + PASS, '--retries', '2');
    expect(summary(run)).to.deep.equal(['fails failed 1', 'passes passed 1']);
    expect(run.test('fails').retries).to.have.lengthOf(2);
  });

  it('--bail stops at the first failure', async () => {
    const run = await lucid(FAIL + PASS, '--bail');
    expect([summary(run), run.code]).to.deep.equal([['fails failed 1', 'passes not-run 0'], 1]);
    expect(run.stdout).to.include('1 not run').and.not.include('○');
  });

  it('--bail in parallel', async () => {
    const run = await project({ 'a.js': spec(FAIL + PASS), 'b.js': spec(PASS) }).lucid([
      '--bail',
      ...PARALLEL,
      'a.js',
      'b.js',
    ]);
    expect(run.test('fails').state).to.equal('failed');
    expect(run.code).to.equal(1);
  });

  it('--delay', async () => {
    expect(summary(await lucid(`setTimeout(() => { ${PASS} run(); }, 20);`, '--delay'))).to.deep.equal([
      'passes passed 1',
    ]);
  });

  it('--dry-run warns of nothing', async () => {
    const run = await lucid(FAIL, '--dry-run', '-O', 'strict=true');
    expect([summary(run), run.report.tests[0].warnings, run.code]).to.deep.equal([['fails passed 0'], [], 0]);
  });

  it('--exit writes the files first', async () => {
    const run = await lucid(`setInterval(() => {}, 1000); ${FAIL}`, '--exit');
    expect([summary(run), run.code]).to.deep.equal([['fails failed 1'], 1]);
  });

  it("--check-leaks finds the test's leak and none of ours", async () => {
    const run = await lucid(
      `${PASS} ${FAIL} it('leaks', () => { expect(globalThis.leak = 1).to.be.ok; });`,
      '--check-leaks',
    );
    expect(run.stdout).to.match(/global leak.*'leak'\n/);
    expect(run.report.stats.failures).to.equal(2);
  });

  it('--forbid-only', async () => {
    const { code, stdout, stderr } = await lucid("it.only('x', () => {});", '--forbid-only');
    expect(stdout + stderr).to.match(/`?\.only`? (?:is )?forbidden/);
    expect(code).to.equal(1);
  });

  it('lists the tests behind a failed hook as not run', async () => {
    const run = await lucid(
      `describe('s', () => { before(() => { throw new Error('no'); }); ${PASS} describe('t', () => { ${FAIL} }); }); ${PASS}`,
    );
    expect(summary(run)).to.deep.equal(['passes passed 1', 'passes not-run 0', 'fails not-run 0']);
    expect(run.report.stats).to.include({ passes: 1, failures: 1 });
  });

  if (STACK === 'newest') {
    it('--fail-hook-affected-tests', async () => {
      const run = await lucid(
        `before(() => { throw new Error('no'); }); ${PASS}`,
        '--fail-hook-affected-tests',
      );
      expect([summary(run), run.code]).to.deep.equal([['passes failed 0'], 2]);
    });
  }

  for (const [ui, file, text] of [
    ['tdd', 'a.js', spec("suite('s', () => { test('x', () => { assert.ok(1); }); });")],
    ['qunit', 'a.js', spec("suite('s'); test('x', () => { assert.ok(1); });")],
    ['exports', 'a.cjs', "const { assert } = require('chai'); exports.s = { x() { assert.ok(1); } };"],
  ]) {
    it(`the ${ui} interface`, async () => {
      expect(summary(await project({ [file]: text }).lucid(['--ui', ui, file]))).to.deep.equal([
        'x passed 1',
      ]);
    });
  }

  it('new Mocha({ reporter, rootHooks }), twice in one process', async () => {
    const script = `import Mocha from 'mocha'; import reporter from 'mocha-lucid'; import { mochaHooks } from 'mocha-lucid/hooks';
      for (const file of ['a.js', 'b.js']) {
        const mocha = new Mocha({ reporter, rootHooks: mochaHooks }).addFile(file);
        await mocha.loadFilesAsync();
        console.log('failures:', await new Promise((resolve) => mocha.run(resolve)));
      }`;
    const { stdout } = await project({
      'run.js': script,
      'a.js': spec(PASS + FAIL),
      'b.js': spec(PASS),
    }).node(['run.js']);
    expect(stdout).to.match(/2 assertions[^]*failures: 1[^]* 1 assertion\n[^]*failures: 0/);
  });

  it('the hooks under spec print nothing where there is no warning', async () => {
    const plain = project({ 'a.js': spec(PASS) });
    const outputOf = async (flags) =>
      (({ stdout, stderr }) => stdout.replace(/\d+ms/, '') + stderr)(await plain.mocha([...flags, 'a.js']));
    expect(await outputOf(HOOKS)).to.equal(await outputOf([]));
  });

  it('the hooks required twice count once', async () => {
    const twice = project({
      'a.js': spec(PASS),
      'setup.js': "export { mochaHooks } from 'mocha-lucid/hooks';",
    });
    expect(summary(await twice.lucid(['--require', './setup.js', 'a.js']))).to.deep.equal([
      'passes passed 1',
    ]);
  });

  it('--watch counts afresh', async () => {
    const text = (count) =>
      `const { expect } = require('chai'); it('x', () => { ${'expect(1).to.be.ok;'.repeat(count)} });`;
    const watched = project({ 'a.cjs': text(1) });
    const { child, printed, ended } = watched.start(process.execPath, [
      watched.bin,
      ...LUCID,
      '--watch',
      'a.cjs',
    ]);
    await printed(/ 1 assertion\n/);
    // The watcher may not be listening yet.
    const touching = setInterval(() => watched.write({ 'a.cjs': text(3) }), 400);
    const { stdout } = await printed(/ \d assertions\n/).finally(() => [
      clearInterval(touching),
      child.kill('SIGKILL'),
    ]);
    await ended;
    expect(stdout).to.include('✔ x (3 assertions)').and.include('\n  3 assertions\n');
  });

  it('fake timers, stubs and chdir disturb nothing', async () => {
    const body = `import fs from 'node:fs'; import sinon from 'sinon';
      before(() => {
        sinon.useFakeTimers({ toFake: ['setTimeout', 'setImmediate', 'Date', 'hrtime', 'performance'] });
        for (const name of ['readFileSync', 'writeFileSync', 'openSync', 'statSync', 'existsSync', 'mkdirSync']) sinon.stub(fs, name).throws();
        sinon.stub(console, 'log'); sinon.stub(process.stdout, 'write'); process.chdir('/');
      });
      ${FAIL} it('empty', () => {});`;
    const run = await lucid(body);
    expect(run.stdout).to.include('a.js:8:').and.include("> 8 │ it('fails'");
    expect(summary(run)).to.deep.equal(['fails failed 1', 'empty passed 0']);
  });
});
