import { expect } from 'chai';
import { HOOKS, LUCID, PARALLEL, project, spec } from '../support/project.js';
import { marksIn, SPECS, suiteOf } from './support.js';

describe('order=random', () => {
  it('has its seed in every output and command, and that seed repeats it in workers and under any reporter', async () => {
    const shop = project({ ...SPECS, 'test/e.cjs': "it('bad', () => { throw new Error('no'); });" });
    const outputs = ['-O', 'order=random,junit=j.xml,html=r.html,github=true'];
    const first = await shop.lucid([...outputs, ...PARALLEL], { GITHUB_STEP_SUMMARY: shop.path('s.md') });
    const { seed } = first.report;
    expect(first.stdout.split(`random order, seed=${seed}\n`)).to.have.length(3);
    expect(first.test('bad').failure.rerun).to.include(`-O seed=${seed} `);
    expect(shop.read('j.xml')).to.include(`<property name="seed" value="${seed}"/>`);
    for (const file of ['s.md', 'r.html']) expect(shop.read(file)).to.include(`order, seed=${seed}`);

    const again = await shop.mocha([...HOOKS, '--sort', '-O', `seed=${seed},noAssertions=off`]);
    const reported = first.report.tests.filter(({ state }) => state === 'passed');
    expect(marksIn(again)).to.deep.equal(
      reported.map(({ titlePath }) => titlePath.join('').replace('t', '')),
    );
    expect(again.stderr).to.equal(`mocha-lucid: random order, seed=${seed}\n`.repeat(2));
  });

  it('loads specs as listed, keeps --file first, and waits for --delay', async () => {
    const shop = project({
      'first.cjs': suiteOf('f'),
      'test/0.cjs': `globalThis.isSetUp = true; setTimeout(() => { ${suiteOf('late', 8)} run(); });`,
      'test/a.cjs': `isSetUp; ${suiteOf('a', 8)}`,
    });
    const marks = marksIn(await shop.lucid(['-O', 'seed=1', '--delay', '--file', 'first.cjs']));
    expect([marks.length, ...marks.slice(0, 3)]).to.deep.equal([19, 'f0', 'f1', 'f2']);
    const late = marks.filter((mark) => mark.startsWith('late'));
    expect(late).to.not.deep.equal(late.toSorted());
  });

  it('leaves each test of one title its own snapshot, also on a retry', async () => {
    const shop = project({
      'a.js': spec(`import { snapshots } from 'mocha-lucid/chai'; chai.use(snapshots);
        for (const base of [0, 3]) describe('s', () => { for (let n = base; n < base + 3; n++)
          it('same', () => expect(process.env.SWAP ? 5 - n : n).to.matchSnapshot()); });`),
    });
    await shop.lucid(['a.js', '-O', 'snapshotFormat=snap']);
    const flags = ['a.js', '--retries', '1', '-O', 'snapshotFormat=snap,seed=3'];
    const [same, swapped] = [
      await shop.lucid(flags, { CI: '1' }),
      await shop.lucid(flags, { CI: '1', SWAP: '1' }),
    ];
    expect([same.code, same.report.snapshots.matched, swapped.report.tests[0].state]).to.deep.equal([
      0,
      6,
      'failed',
    ]);
  });

  it('keeps its seed and its shard from one run of --watch to the next', async () => {
    const shop = project(SPECS);
    const { child, printed } = shop.start(process.execPath, [
      shop.bin,
      ...LUCID,
      '--watch',
      '-O',
      'order=random,shard=1/2',
    ]);
    await printed(/waiting for changes/);
    child.stdin.write('rs\n');
    const result = await printed(/waiting for changes[^]*waiting for changes/);
    child.kill();
    const marks = marksIn(result);
    expect([marks.length, ...marks.slice(6)]).to.deep.equal([12, ...marks.slice(0, 6)]);
    expect(new Set(result.stdout.match(/seed=\d+/g)).size).to.equal(1);
  });
});
