import { expect } from 'chai';
import { HOOKS, LUCID, PARALLEL, project, spec } from '../support/project.js';

const HEAD = `const ok = () => {}; const bad = () => { if (!process.env.FIXED) throw new Error('no'); };
if (process.env.BREAK) throw new Error('cannot load');`;

const FILES = {
  'test/a.js': spec(`${HEAD} import { snapshots } from 'mocha-lucid/chai'; chai.use(snapshots);
    describe('(s)', () => { it('twin', bad); it('snaps', () => { expect(1).to.matchSnapshot(); });
      it('dies', () => { if (process.env.KILL) process.kill(process.pid, 'SIGKILL'); bad(); }); });`),
  'test/b.js': `${HEAD} describe('(s)', () => { it('twin', ok); it.skip('later'); });
    describe('before', () => { before(bad); it('blocked', ok); });
    describe('each', () => { beforeEach(function () { if (this.currentTest.title === 'second') bad(); }); it('first', ok); it('second', ok); });
    describe('after', () => { after(bad); it('passed', ok); });`,
};
const DUE = ['a twin', 'a dies', 'b blocked', 'b second', 'b passed'];
const ONLY = ['-O', 'onlyFailed=run.json'];
const IN_PLACE = [...LUCID, '-O', 'onlyFailed=run.json,json=./run.json'];

const namesOf = ({ tests }) => tests.map(({ file, titlePath }) => `${file[5]} ${titlePath.at(-1)}`);

describe('onlyFailed', () => {
  let saved, snapshot;
  const SNAPSHOT = 'test/__snapshots__/a.js.md';
  const user = (more) => project({ ...FILES, 'run.json': saved, [SNAPSHOT]: snapshot, ...more });
  const edited = (fields) => ({ 'run.json': JSON.stringify({ ...JSON.parse(saved), ...fields }) });

  before(async () => {
    const first = project(FILES);
    await first.lucid();
    [saved, snapshot] = [first.read('report.json'), first.read(SNAPSHOT)];
  });

  for (const flags of [[], PARALLEL]) {
    it(`runs the failures and the tests behind failed hooks, and prunes nothing ${flags[0] ?? ''}`, async () => {
      const shop = user({ 'run.json': Buffer.from(`\uFEFF${saved}`, 'utf16le') });
      const { report, stderr, code } = await shop.lucid([...ONLY, '-O', 'prune=true', ...flags], {
        FIXED: '1',
      });
      expect([namesOf(report), stderr, code]).to.deep.equal([DUE, '', 0]);
      expect(shop.read(SNAPSHOT)).to.equal(snapshot);
    });

    it(`works under another reporter ${flags[0] ?? ''}`, async () => {
      const { stdout, stderr } = await user().mocha([...HOOKS, ...ONLY, ...flags], {
        FIXED: '1',
        LUCID_NO_ASSERTIONS: 'off',
      });
      expect([/\d+ passing/.exec(stdout)[0], stderr]).to.deep.equal(['5 passing', '']);
    });
  }

  it('keeps its list in the file that it also writes, until the tests pass', async () => {
    const shop = user();
    for (const env of [{ KILL: '1' }, { BREAK: '1' }]) {
      expect((await shop.mocha(IN_PLACE, env)).code).to.not.equal(0);
      expect(shop.read('run.json')).to.equal(saved);
    }
    const { stdout } = await shop.mocha([...IN_PLACE, ...PARALLEL]);
    expect(stdout)
      .to.include('rerun: ')
      .and.not.match(/rerun: .*onlyFailed/);
    await shop.mocha(IN_PLACE, { FIXED: '1' });
    expect(namesOf(shop.json('run.json'))).to.deep.equal(DUE);
    const last = await shop.mocha(IN_PLACE);
    expect([last.code, last.stderr]).to.deep.equal([
      0,
      'mocha-lucid: run.json has no failures, so there is no test to run\n',
    ]);
    await shop.mocha(IN_PLACE, { BREAK: '1' });
    expect(shop.json('run.json').incomplete).to.include('cannot load');
  });

  it('is not green while a spec of an incomplete report is not named, round after round', async () => {
    const shop = user();
    await shop.mocha([...LUCID, '-O', 'json=run.json'], { BREAK: '1' });
    for (const env of [{}, { FIXED: '1' }]) {
      const { code, stderr } = await shop.mocha([...IN_PLACE, 'test/a.js'], env);
      expect(stderr).to.include('run.json is incomplete, and 1 spec of it did not run now: test/b.js');
      expect(code).to.be.above(0);
    }
    expect((await shop.mocha(IN_PLACE, { FIXED: '1' })).code).to.equal(0);
    expect(namesOf(shop.json('run.json'))).to.include('b blocked');
  });

  it('carries over the tests of an incomplete report that a filter left out', async () => {
    const shop = user(edited({ incomplete: 'killed', tests: [] }));
    await shop.mocha([...IN_PLACE, '-g', 'twin']);
    expect(namesOf(shop.json('run.json'))).to.include.members(['a dies', 'b blocked']);
  });

  it('narrows by --grep, and names the failures that it did not run', async () => {
    const { report, stderr } = await user().lucid([...ONLY, '-g', 'twin|second|passed|blocked']);
    expect(namesOf(report)).to.have.members(DUE.filter((name) => name !== 'a dies'));
    expect(stderr).to.match(/1 test that did not pass .*: \(s\) › dies \(test\/a\.js\)\n$/);
  });

  it('runs the tests that an incomplete report does not list', async () => {
    const tests = JSON.parse(saved).tests.filter(({ file }) => file === 'test/b.js');
    const { report, stderr } = await user(edited({ tests, incomplete: 'a worker died' })).lucid(ONLY);
    expect(namesOf(report)).to.have.members([...DUE, 'a snaps']);
    expect(stderr).to.match(/incomplete.*a worker died/);
  });

  for (const narrowing of [['test/a.js'], ['test/a.js', ...PARALLEL], ['-g', 'twin|dies']]) {
    it(`keeps the failures that a narrowed round leaves out: ${narrowing.join(' ')}`, async () => {
      const shop = user();
      expect((await shop.mocha([...IN_PLACE, ...narrowing], { FIXED: '1' })).code).to.equal(1);
      const tests = shop.json('run.json').tests.filter(({ state }) => state === 'not-run');
      expect(namesOf({ tests })).to.include.members(DUE.slice(2)).and.not.include('a dies');
      expect((await shop.mocha(IN_PLACE)).code).to.not.equal(0);
    });
  }

  for (const flags of [[], PARALLEL]) {
    it(`is not green while a failed test is renamed or skipped ${flags[0] ?? ''}`, async () => {
      const changed = FILES['test/a.js']
        .replace("it('twin'", "it('other'")
        .replace("it('dies'", "it.skip('dies'");
      const { code, report } = await user({ 'test/a.js': changed }).lucid([...ONLY, ...flags], {
        FIXED: '1',
      });
      expect(code).to.equal(1);
      expect(report.incomplete).to.match(/^2 tests .* twin .* dies /);
    });

    it(`is not green while a filter leaves out what an incomplete report lacks ${flags[0] ?? ''}`, async () => {
      const shop = user(edited({ tests: [], hookFailures: [], incomplete: 'a worker died' }));
      const { code, stderr } = await shop.lucid([...ONLY, '-g', 'twin', ...flags], { FIXED: '1' });
      expect([code, /\d+ tests that/.exec(stderr)?.[0]]).to.deep.equal([1, '6 tests that']);
    });
  }

  it('takes no notice of a stub that lasts until afterEach', async () => {
    const shop = project({
      'test/a.js': `const { normalize } = String.prototype; let calls = 0;
        afterEach(() => { String.prototype.normalize = normalize; if (calls) throw new Error('called'); });
        it('stubs', () => {
          if (!process.env.FIXED) throw new Error('no');
          String.prototype.normalize = () => String(calls++);
        });`,
    });
    shop.write({ 'run.json': JSON.stringify((await shop.lucid([])).report) });
    expect(await shop.lucid(ONLY, { FIXED: '1' })).to.include({ code: 0, stderr: '' });
  });

  it('runs the files that a parallel bail dropped', async () => {
    const red = "it('red', () => { throw new Error('no'); });";
    const shop = project(Object.fromEntries(['a', 'b', 'c'].map((name) => [`test/${name}.js`, red])));
    const { report } = await shop.lucid([...PARALLEL, '--bail']);
    expect(report.incomplete).to.equal('it bailed with results from 1 of 3 spec files');
    shop.write({ 'run.json': JSON.stringify(report) });
    expect(namesOf((await shop.lucid(ONLY)).report)).to.deep.equal(['a red', 'b red', 'c red']);
    expect((await shop.lucid([...PARALLEL, '--bail', 'test/a.js'])).report).to.not.have.property(
      'incomplete',
    );
  });

  it('says that workers need the hooks', async () => {
    const { stderr } = await user().mocha(['-R', 'mocha-lucid', ...ONLY, ...PARALLEL, 'test/b.js']);
    expect(stderr).to.include('needs --require mocha-lucid/hooks');
  });

  for (const [kind, files, flags, message] of [
    ['a missing report', () => ({}), ['-O', 'onlyFailed=none.json'], 'none.json: there is no such file'],
    ['a damaged report', () => ({ 'run.json': saved.slice(0, 99) }), [...ONLY, ...PARALLEL], 'cut short'],
    ['a dry run', () => edited({ dryRun: true }), ONLY, '--dry-run'],
    [
      'tests that are gone',
      () => ({ 'test/a.js': "it('new', () => {});", 'test/b.js': '' }),
      ONLY,
      'no test ran',
    ],
  ]) {
    it(`fails for ${kind}`, async () => {
      const { report, stderr, code } = await user(files()).lucid(flags);
      expect([code, report.tests]).to.deep.equal([1, []]);
      for (const text of [stderr, report.incomplete]) expect(text).to.include(message);
    });
  }
});
