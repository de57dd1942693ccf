import { expect } from 'chai';
import { HOOKS, LUCID, PARALLEL, project, ROOT, spec } from '../support/project.js';
import { marksIn, SPECS, suiteOf } from './support.js';

const shardOf = (shop, shard, name, ...more) =>
  shop.mocha([...LUCID, '-O', `shard=${shard},json=${name}.json`, ...more]);
const merge = (shop, ...args) => shop.node([`${ROOT}dist/cli.js`, 'report', ...args]);

describe('shard', () => {
  it('runs each test once, and only a whole set of shards merges to green', async () => {
    const shop = project({ ...SPECS, 'setup.cjs': `console.log('<loaded>'); ${suiteOf('f', 1)}` });
    const [one, two] = await Promise.all([
      shardOf(shop, '1/2', 'one', '--file', 'setup.cjs'),
      shardOf(shop, '2/2', 'two', '--file', 'setup.cjs'),
      shardOf(shop, '2/2', 'workers', ...PARALLEL),
      shardOf(shop, '2/2', 'fewer', '--ignore', 'test/a.cjs'),
      shardOf(shop, '2/3', 'third'),
    ]);
    expect([one, two].map((result) => marksIn(result).join(' '))).to.deep.equal([
      'loaded f0 a0 a1 a2 c0 c1 c2',
      'loaded b0 b1 b2 d0 d1 d2',
    ]);
    await merge(shop, 'one.json', '--json', 'half.json');
    for (const [names, code, text] of [
      ['one two', 0, '13 passing'],
      ['half workers', 0, '13 passing'],
      ['half', 1, 'incomplete: shard 2/2 is missing\n'],
      ['one two workers', 1, 'shard 2/2 is there twice'],
      ['one fewer', 1, 'differ in their count, specs or timings'],
      ['one two third', 1, 'shards 1/3, 3/3 are missing'],
    ]) {
      const result = await merge(shop, ...names.split(' ').map((name) => `${name}.json`));
      expect(result.stdout, names).to.include(text);
      expect(result.code, names).to.equal(code);
    }
  });

  it('passes where it is empty and says so, also with --fail-zero and --delay', async () => {
    const shop = project({ 'test/a.cjs': `${suiteOf('a')} globalThis.run?.();` });
    const flags = [[...LUCID, '--delay'], [...LUCID, ...PARALLEL], HOOKS];
    for (const { code, stdout, stderr } of await Promise.all(
      flags.map((each) => shop.mocha([...each, '--fail-zero', '-O', 'shard=2/2'])),
    )) {
      expect(stdout + stderr)
        .to.include('0 passing')
        .and.include('shard 2/2 is empty');
      expect(code).to.equal(0);
    }
  });

  it('is balanced by saved times, also from Windows, and stops on a damaged file', async () => {
    const tests = [
      ['test\\a.cjs', 10],
      ['test\\b.cjs', 900],
      ['test\\c.cjs', 10],
      ['gone.cjs', 9000],
    ].map(([file, duration]) => ({ titlePath: ['x'], state: 'passed', file, duration }));
    const saved = JSON.stringify({
      version: 1,
      stats: { tests: 4, passes: 4, failures: 0, pending: 0 },
      tests,
    });
    const shop = project({ ...SPECS, 'run.json': saved, 'cut.json': saved.slice(0, -9) });
    // The run replaces the file that it reads.
    expect(marksIn(await shardOf(shop, '1/2', 'run', '-O', 'timings=run.json'))).to.deep.equal([
      'b0',
      'b1',
      'b2',
    ]);
    const damaged = await shardOf(shop, '1/2', 'run', '-O', 'timings=cut.json');
    expect([damaged.code, marksIn(damaged)]).to.deep.equal([1, []]);
    for (const text of [damaged.stderr, shop.json('run.json').incomplete])
      expect(text).to.include('timings: cannot read cut.json: it is cut short');
  });

  it('says that timings do nothing without a shard', async () => {
    const { code, stderr } = await project(SPECS).lucid(['-O', 'timings=gone.json']);
    expect([code, stderr]).to.deep.equal([
      0,
      'mocha-lucid: the option timings balances shards, so it does nothing without shard\n',
    ]);
  });

  it('prunes no snapshot of another shard, in a file that they share', async () => {
    const specOf = (name) =>
      spec(`import { snapshots } from 'mocha-lucid/chai'; chai.use(snapshots);
      describe('${name}', () => { it('of ${name}', () => expect('${name}').to.matchSnapshot()); });`);
    const shop = project({
      'one-file.js':
        "import { configure } from 'mocha-lucid/hooks'; configure({ pathResolver: () => 'all.md' });",
      'test/a.js': specOf('a'),
      'test/b.js': specOf('b'),
    });
    await shop.lucid(['-r', './one-file.js']);
    const stored = shop.read('all.md');
    expect((await shardOf(shop, '1/2', 'one', '-r', './one-file.js', '-O', 'prune=true')).code).to.equal(0);
    expect(shop.read('all.md')).to.equal(stored).and.include('of b');
  });

  it("leaves other shards' failures to them under onlyFailed", async () => {
    const shop = project({
      ...SPECS,
      'test/b.cjs': "it('bad', () => { if (!process.env.FIXED) throw new Error('no'); });",
    });
    await shop.mocha([...LUCID, '-O', 'json=run.json']);
    const results = await Promise.all(
      [1, 2].map((n) => shop.mocha([...LUCID, '-O', `onlyFailed=run.json,shard=${n}/2`], { FIXED: '1' })),
    );
    expect(results.map(({ code, stdout }) => [code, /\d+ passing/.exec(stdout)[0]])).to.deep.equal([
      [0, '0 passing'],
      [0, '1 passing'],
    ]);
  });

  it('says that a root hook of a spec reaches no other shard', async () => {
    const shop = project({ ...SPECS, 'test/0.cjs': 'before(() => {});' });
    expect((await shardOf(shop, '1/2', 'one')).stderr).to.include('load that spec with --file');
  });
});
