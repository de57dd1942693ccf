import fs from 'node:fs';
import { expect } from 'chai';
import { HOOKS, PARALLEL, project, spec } from '../support/project.js';
import { hostProject, outcomes } from './hosts.js';

const SPECS = {
  'a.js': spec(`describe('a', () => {
    it('passes', () => { expect(1).to.equal(1); });
    it('differs', () => { const cart = { n: 1 }; expect(cart.n).to.equal(2); });
  });`),
  'b.js': spec("describe('b', () => { it('is idle', () => {}); });"),
};
const OUTCOMES = ['passed 1', 'failed 1', 'passed 0'];
const STALE = { 'run.json': '{ "stale": true }' };

/** Takes out what differs between two runs: times, and the frames of a stack, which our wrappers push along. */
const steady = (text) =>
  text
    .replace(/(?:duration|start|end|time|timestamp)"?(?:: |=)"?[^"\n]+/g, '')
    .replace(/(?:\n|\\n) +at [^\n"<]+/g, '');
const filesIn = (user, pattern) => fs.readdirSync(user.folder).filter((name) => pattern.test(name));

describe('the hooks under another reporter', () => {
  for (const reporter of ['json', 'xunit', 'tap']) {
    it(`leave the output of ${reporter} as it is, write the files, and warn on the standard error`, async () => {
      const user = project(SPECS);
      const args = ['-R', reporter, 'a.js', 'b.js'];
      const [plain, ours] = await Promise.all([
        user.mocha(args),
        user.mocha([...HOOKS, '-O', 'json=run.json', ...args], { LUCID_JUNIT: 'out.xml', LUCID_GITHUB: '1' }),
      ]);
      expect([ours.code, steady(ours.stdout)]).to.deep.equal([plain.code, steady(plain.stdout)]);
      expect(ours.stderr).to.match(/⚠ no-assertions.*\n +b\.js:2 +b › is idle\n[^⚠]*::error file=a\.js/);
      expect(outcomes(user.json('run.json'))).to.deep.equal(OUTCOMES);
      expect(user.read('out.xml')).to.include('cart.n').and.include('failures="1"');
    });
  }

  it('leave none of their frames in the errors that spec prints', async () => {
    const user = project({
      'a.js': `it('throws', () => { throw new Error('outer', { cause: new Error('inner') }); });
        describe('hook', () => { before(() => { null.x; }); it('is blocked', () => {}); });`,
    });
    const framesOf = async (args) =>
      (await user.mocha([...args, 'a.js'])).stdout.match(/^ +at (?!.*node:).*/gm);
    for (const mode of [[], PARALLEL]) {
      const [plain, ours] = await Promise.all([framesOf(mode), framesOf([...HOOKS, ...mode])]);
      expect(ours).to.deep.equal(plain).and.have.length.above(1);
    }
  });

  it('warn once and write one file under --parallel, and annotate only on request', async () => {
    const user = project(SPECS);
    const { stdout, stderr } = await user.mocha(
      [...HOOKS, ...PARALLEL, '-R', 'json', '-O', 'json=run.json', 'a.js', 'b.js'],
      { GITHUB_ACTIONS: 'true' },
    );
    expect(JSON.parse(stdout).failures[0].err).to.include({ actual: '1', expected: '2' });
    expect(stderr.match(/⚠|::/g)).to.deep.equal(['⚠']);
    expect(outcomes(user.json('run.json'))).to.deep.equal(OUTCOMES);
  });

  it("write no file that the other reporter's options name", async () => {
    const user = project({ ...SPECS, ...STALE, 'own.cjs': 'module.exports = function () {};' });
    await Promise.all([
      user.mocha([...HOOKS, '-R', './own.cjs', '-O', 'json=run.json,html', 'b.js']),
      user.mocha([...HOOKS, '-R', 'dot', '-O', 'json=false', 'b.js']),
    ]);
    expect([user.read('run.json'), user.has('false')]).to.deep.equal([STALE['run.json'], false]);
  });

  it("leave a file to the reporter's `output` if both name it, and write the others", async () => {
    const user = project({ ...SPECS, 'out.xml': 'old' });
    const { code, stderr } = await user.mocha(
      [...HOOKS, '-R', 'xunit', '-O', 'output=./out.xml,json=run.json', 'b.js'],
      { LUCID_JUNIT: 'out.xml' },
    );
    expect(user.read('out.xml')).to.match(/^<testsuite name="Mocha Tests" tests="1"/);
    expect([code, ...outcomes(user.json('run.json'))]).to.deep.equal([0, 'passed 0']);
    expect(stderr).to.include('the reporter writes out.xml itself');
  });

  for (const [cause, file, text] of [
    ['a spec cannot load', 'c.js', "throw new Error('no');"],
    ['a test exits', 'c.js', "it('exits', () => process.exit(0));"],
    ['no spec is found', 'other.js', ''],
  ]) {
    it(`leave no green file if ${cause}`, async () => {
      const user = project({ ...STALE, [file]: text });
      await user.mocha([...HOOKS, '-R', 'dot', 'c.js'], { LUCID_JSON: 'run.json' });
      expect(user.json('run.json').incomplete).to.be.a('string');
    });
  }

  it('fail the run if a file cannot be written', async () => {
    const { code, stderr } = await project(SPECS).mocha([...HOOKS, 'b.js'], { LUCID_JUNIT: 'a.js/out.xml' });
    expect(code).to.equal(1);
    expect(stderr).to.include('cannot write the junit report');
  });

  const RUN = `const mocha = new Mocha({ reporter: 'dot', rootHooks: mochaHooks }).addFile(process.argv[2]);
    await mocha.loadFilesAsync(); mocha.run();`;
  for (const [workers, script] of Object.entries({
    processes: "for (const file of FILES) fork('one.js', [file]);",
    threads: "for (const file of FILES) new Worker('./one.js', { argv: [file] });",
    "Mocha's workers": `const mocha = new Mocha({ parallel: true, jobs: 2, reporter: 'dot', require: ['mocha-lucid/hooks'] });
      mocha.files = FILES; mocha.run();`,
  })) {
    it(`give each of a tool's ${workers} its own file`, async () => {
      const user = project({
        ...SPECS,
        'one.js': `import Mocha from 'mocha'; import { mochaHooks } from 'mocha-lucid/hooks'; ${RUN}`,
        'tool.js': `import { fork } from 'node:child_process'; import { Worker } from 'node:worker_threads';
          import Mocha from 'mocha'; const FILES = ['a.js', 'b.js']; ${script}`,
      });
      const { stderr } = await user.node(['tool.js'], { LUCID_JSON: 'run.json' });
      const files = filesIn(user, /^run\./);
      expect(
        files.flatMap((name) => outcomes(user.json(name))),
        stderr,
      ).to.have.members(OUTCOMES);
      for (const name of files) expect(stderr).to.include(name);
    });
  }

  it('are no step in mochawesome, whose json and html options stay its own', async () => {
    const user = hostProject(SPECS);
    const { code } = await user.mocha([...HOOKS, '-R', 'mochawesome', '-O', 'html=false,json=true', 'a.js']);
    const [root] = user.json('mochawesome-report/mochawesome.json').results;
    expect([code, root.beforeHooks, root.suites[0].tests.length]).to.deep.equal([1, [], 2]);
  });

  it('are no step in Allure', async () => {
    const user = hostProject({ ...SPECS, 'own.js': "before('own', () => {});" });
    await user.mocha([...HOOKS, '-R', 'allure-mocha', 'own.js', 'a.js']);
    const steps = fs
      .readdirSync(user.path('allure-results'))
      .flatMap((name) => user.json(`allure-results/${name}`).befores ?? []);
    expect(steps.map(({ name }) => name)).to.deep.equal(['"before all" hook: own']);
  });
});
