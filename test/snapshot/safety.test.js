import fs from 'node:fs';
import { expect } from 'chai';
import { LUCID, project } from '../support/project.js';
import { counts, snapSpec, withSpec } from './support.js';

const MD = '__snapshots__/a.js.md';
const SNAP = '__snapshots__/a.js.snap';
const AS_SNAP = ['-O', 'snapshotFormat=snap'];
const jestFile = (entries) =>
  `// Jest Snapshot v1\n\n${Object.entries(entries)
    .map(([name, value]) => `exports[\`${name}\`] = \`${value}\`;\n`)
    .join('\n')}`;
const namesIn = (text) => text.match(/(?<=^exports\[`).*(?=`\])/gm);

describe('pruning', () => {
  const MAY_NOT_RUN = `const { OFF } = process.env;
    const keep = () => { expect('kept').to.matchSnapshot(); };
    (OFF ? describe.skip : describe)('skipped suite', () => { before(keep); after(keep); it('x', keep); });
    describe('skipping hook', () => { before(function () { if (OFF) this.skip(); keep(); }); it('x', keep); });
    describe('each', () => { beforeEach(function () { if (OFF) this.skip(); }); it('x', keep); });
    describe('maker', () => {
      before(() => { describe('made', () => it(['com', 'puted'].join(''), () => { if (OFF) throw new Error('no'); keep(); })); });
      it('x', keep);
    });
    describe('conditions', () => {
      if (!OFF) it("isn't defined", keep);
      if (!OFF) describe('nor is this', () => snap('y', 1));
      it('returns early', () => { if (OFF) return; expect('kept').to.matchSnapshot(); });
      (OFF ? it.skip : it)('hinted', () => { expect('kept').toMatchSnapshot('hint'); });
    });`;

  for (const [name, flags, wrap] of [
    ['in Markdown', [], (body) => body],
    [
      'in a .snap file, under --delay',
      [...AS_SNAP, '--delay'],
      (body) => `setTimeout(() => { ${body} run(); });`,
    ],
  ]) {
    it(`takes only what no run could need, ${name}`, async () => {
      const shop = withSpec(wrap(`${MAY_NOT_RUN} snap('gone', 1); snap('shorter', 1, 2);`));
      expect(counts(await shop.lucid([...flags, 'a.js']))).to.deep.equal({ written: 15 });
      shop.write({ 'a.js': snapSpec(wrap(`${MAY_NOT_RUN} snap('shorter', 1);`)) });
      expect(counts(await shop.lucid([...flags, 'a.js'], { OFF: '1', PRUNE: '1' }))).to.deep.equal({
        matched: 2,
        removed: 2,
      });
      expect(counts(await shop.lucid([...flags, 'a.js'], { CI: '1' }))).to.deep.equal({ matched: 13 });
    });
  }

  it('goes by the calls in the code of a test, and not by its comments', async () => {
    const test = (title, last) =>
      `it('${title}', async function () { expect(1).to.matchSnapshot(); ${last}\n});`;
    const second = 'expect(2).to.matchSnapshot();';
    const shop = withSpec(test('commented', second) + test('quoted', second));
    await shop.lucid([...AS_SNAP, 'a.js']);
    const early = "if (import.meta.url) return; await /[//]/.test(''); expect(2).to['matchSnapshot']();";
    shop.write({ 'a.js': snapSpec(test('commented', `// ${second}`) + test('quoted', early)) });
    await shop.lucid(['a.js'], { PRUNE: '1' });
    expect(namesIn(shop.read(SNAP))).to.deep.equal(['commented 1', 'quoted 1', 'quoted 2']);
  });

  it("keeps a suite that another spec's hook made, and that Mocha filed under this spec", async () => {
    const shop = withSpec("snap('own', 1);", {
      'maker.js': snapSpec("before(() => { describe('made', () => snap('x', 2)); }); it('runs', () => {});"),
      'z.js': snapSpec("snap('z', 3);"),
    });
    await shop.lucid(['maker.js', 'a.js']);
    await shop.lucid(['a.js'], { PRUNE: '1' });
    await shop.lucid(['maker.js', 'a.js', 'z.js'], { PRUNE: '1' });
    expect(shop.read(MD)).to.include('`made`');
  });

  it('keeps what other specs have in a shared .snap file', async () => {
    const sharing = (name) =>
      snapSpec(`if (process.env.OFF !== '${name}') describe('x.js', () => snap('${name}', 1));`);
    const shop = project({ 'a.js': sharing('a'), 'b.js': sharing('b'), 'x.js': '' });
    await shop.lucid([...AS_SNAP, 'a.js', 'b.js']);
    await shop.lucid(['a.js'], { PRUNE: '1' });
    await shop.lucid(['a.js', 'b.js'], { PRUNE: '1', OFF: 'b' });
    expect(namesIn(shop.read('__snapshots__/x.js.snap'))).to.deep.equal(['x.js a 1', 'x.js b 1']);
  });
});

describe("a test's slot", () => {
  it('is not taken by a later test of its title in a .snap file', async () => {
    const shop = withSpec("it.skip('same'); snap('same', 2);");
    const { stdout, code } = await shop.lucid([...AS_SNAP, 'a.js']);
    expect([code, shop.has(SNAP)]).to.deep.equal([0, false]);
    expect(stdout).to.include('not written for "same": an earlier test of this title did not pass');
  });

  it('is not taken by a later test under --delay and .only, nor by one that a hook made', async () => {
    const shop = withSpec(`setTimeout(() => {
      describe('s', () => { snap('same', 1); (process.env.ONLY ? it.only : it)('same', () => { expect(2).to.matchSnapshot(); }); });
      before(() => { if (!process.env.ONLY) describe('s', () => snap('same', 3)); });
      run();
    });`);
    await shop.lucid(['--delay', 'a.js'], { ONLY: '1' });
    expect(counts(await shop.lucid(['--delay', 'a.js']))).to.deep.equal({ matched: 1, written: 2 });
    expect(shop.read(MD)).to.match(/`same \(2\)`\s+```\n2\n[^]*`same \(3\)`\s+```\n3\n/);
  });

  it('is not taken by a test that timed out and runs on', async () => {
    const shop = withSpec(`let wake, slow;
      it('slow', () => (slow = new Promise((resolve) => (wake = resolve)).then(() => { expect('slow').to.matchSnapshot(); }))).timeout(1);
      it('next', async () => { wake(); await slow; expect('next').to.matchSnapshot(); });`);
    await shop.lucid(['a.js']);
    expect(shop.read(MD)).to.match(/`next`\s+```\n"next"/);
  });

  it('is filled from the start where a test first matched the snapshots of its twin', async () => {
    const shop = withSpec("snap('same', 0, 1);");
    await shop.lucid(['a.js']);
    await shop.write({ 'a.js': snapSpec("snap('same', 0, 1); snap('same', 0, 2, 3);") }).lucid(['a.js']);
    expect(counts(await shop.lucid(['a.js'], { CI: '1' }))).to.deep.equal({ matched: 5 });
  });

  it('is not updated by another spec that shares its file and title', async () => {
    const sharing = (value) => snapSpec(`describe('x.js', () => snap('same', ${value}));`);
    const shop = project({ 'a.js': sharing(1), 'b.js': sharing(2), 'x.js': '' });
    for (const env of [{}, { UPDATE: '1' }]) {
      const { stderr, code } = await shop.lucid(['a.js', 'b.js'], env);
      expect([code, shop.read('__snapshots__/x.js.md').match(/^\d/gm)]).to.deep.equal([1, ['1']]);
      expect(stderr).to.include('keep different snapshots as "x.js › same"');
    }
  });
});

describe('runs at the same time', () => {
  it('keep the entries of all, and wait for the lock', async () => {
    const names = ['a', 'b', 'c'];
    const shop = withSpec("snap(process.env.NAME, 1); after(() => console.log('ending'));", {
      [`${MD}.lock`]: '',
    });
    // A date in the future keeps the lock fresh, however slowly the runs start.
    fs.utimesSync(shop.path(`${MD}.lock`), new Date(), new Date(Date.now() + 3_600_000));
    const runs = names.map((NAME) => shop.start(process.execPath, [shop.bin, ...LUCID, 'a.js'], { NAME }));
    await Promise.all(runs.map(({ printed }) => printed(/ending/)));
    expect(shop.has(MD)).to.equal(false);
    fs.rmSync(shop.path(`${MD}.lock`));
    await Promise.all(runs.map(({ ended }) => ended));
    expect(shop.read(MD).match(/(?<=#### `)\w/g)).to.have.members(names);
    expect(fs.readdirSync(shop.path('__snapshots__'))).to.deep.equal(['a.js.md']);
  });

  it("prune nothing that was added meanwhile, and pass over a dead run's lock", async () => {
    const added = JSON.stringify(jestFile({ 'x 1': 1, 'gone 1': 2, 'new 1': 3 }));
    const shop = withSpec(
      `import fs from 'node:fs'; snap('x', 1); after(() => fs.writeFileSync('${SNAP}', ${added}));`,
      {
        [SNAP]: jestFile({ 'x 1': 1, 'gone 1': 2 }),
        [`${SNAP}.lock`]: '',
      },
    );
    fs.utimesSync(shop.path(`${SNAP}.lock`), 0, 0);
    await shop.lucid(['a.js'], { PRUNE: '1' });
    expect(namesIn(shop.read(SNAP))).to.deep.equal(['new 1', 'x 1']);
  });
});

describe('hints', () => {
  const hinted = (title, hints) =>
    `it('${title}', () => ${JSON.stringify(hints)}.forEach((hint, n) => expect(n + Number(process.env.MORE ?? 0)).toMatchSnapshot(hint ?? undefined)));`;

  it('name new snapshots as in Jest, and leave those under a bare title in use', async () => {
    const shop = withSpec(
      hinted('jest', ['a', null, 'a']) + hinted('bare', ['a', null, 'a']) + hinted('new', ['a', null]),
      {
        [SNAP]: jestFile({ 'jest: a 1': 0, 'jest 1': 1, 'jest: a 2': 2, 'bare 1': 0, 'bare 2': 1 }),
      },
    );
    expect(counts(await shop.lucid(['a.js'], { PRUNE: '1' }))).to.deep.equal({ matched: 5, written: 3 });
    expect(namesIn(shop.read(SNAP))).to.include.members(['bare: a 2', 'new: a 1', 'new 1']);
    expect(counts(await shop.lucid(['a.js'], { CI: '1' }))).to.deep.equal({ matched: 8 });
    expect((await shop.lucid(['a.js'], { MORE: '1' })).code).to.equal(3);
  });

  it('match in a stored file that has them as messages only', async () => {
    const run = await project().copy('test/stored/snapshots').lucid(['messages.js'], { CI: '1' });
    expect([counts(run), run.code]).to.deep.equal([{ matched: 4 }, 0]);
  });
});

describe('a CI server', () => {
  it('is known by its own variables, unless CI denies it', async () => {
    const shop = withSpec("snap('x', 1);");
    const azure = { TF_BUILD: 'True' };
    expect([(await shop.lucid(['a.js'], azure)).code, shop.has(MD)]).to.deep.equal([1, false]);
    expect([(await shop.lucid(['a.js'], { ...azure, CI: '0' })).code, shop.has(MD)]).to.deep.equal([0, true]);
  });
});
