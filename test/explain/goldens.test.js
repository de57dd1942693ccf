import { expect } from 'chai';
import { expectGolden, readable } from '../support/golden.js';
import { LUCID, PARALLEL, project, spec, STACK } from '../support/project.js';

const fixtures = () => project().copy('test/fixtures');
const withoutFolder = ({ stdout }, { folder }) => readable(stdout).replaceAll(folder, '.');
const failuresIn = (stdout) => stdout.slice(stdout.indexOf('\n  1) ', stdout.indexOf(' failing')));

describe('failure reports', () => {
  const names = [
    'thrown',
    'texts',
    'assertions',
    'others',
    ...(STACK === 'newest' ? ['values', 'matchers'] : []),
  ];
  for (const name of names) {
    it(`explain ${name}.js`, async () => {
      const shop = fixtures();
      // Many of these share one error, and would be listed under one cause.
      const options = name === 'thrown' ? ['-O', 'maxDiffSize=0'] : [];
      const run = await shop.lucid([`${name}.js`, ...options]);
      expectGolden(`${name}.txt`, withoutFolder(run, shop));
      expect(run.code).to.equal(run.report.stats.failures);
    });
  }

  it('are the same from workers', async () => {
    const shop = fixtures();
    // Mocha lifts this limit in its main process only.
    shop.write({ 'deep.cjs': 'Error.stackTraceLimit = Infinity;' });
    const files = ['-r', './deep.cjs', 'thrown.js', 'values.js', 'others.js'];
    const [serial, parallel] = [await shop.lucid(files), await shop.lucid([...PARALLEL, ...files])];
    const comparable = ({ report }) => [
      report.tests.map((test) => ({ ...test, duration: 0 })),
      report.hookFailures,
    ];
    expect(comparable(parallel)).to.deep.equal(comparable(serial));
    expect(parallel.code).to.equal(serial.code);
  });

  it('colour changes, values, "not" and code', async () => {
    const shop = fixtures();
    const run = await shop.mocha([
      ...LUCID,
      '--color',
      '-g',
      '^words|others a$|already styled|wrong class, right',
      'texts.js',
      'assertions.js',
      'others.js',
      'thrown.js',
    ]);
    expectGolden('colour.txt', withoutFolder(run, shop));
  });

  for (const [env, args, isColoured] of [
    [{ FORCE_COLOR: '1' }, [], true],
    [{ FORCE_COLOR: '1' }, ['--no-color'], false],
    [{ NO_COLOR: '1', MOCHA_COLORS: '1' }, [], false],
  ]) {
    it(`${isColoured ? 'use' : 'use no'} colour with ${[...Object.keys(env), ...args].join(' and ')}`, async () => {
      const { stdout } = await fixtures().mocha([...LUCID, ...args, '-g', 'styled', 'others.js'], env);
      expect(stdout.includes('\x1B[')).to.equal(isColoured);
    });
  }

  it("follow Mocha's diff flags", async () => {
    const shop = fixtures();
    const run = async (...flags) =>
      failuresIn((await shop.mocha([...LUCID, ...flags, '-g', '^words', 'texts.js'])).stdout);
    expect(await run('--no-diff'))
      .to.match(/expected 'the quick brown.* to deeply equal/)
      .and.not.include('+ expected');
    expect(await run('--inline-diffs')).to.include(
      "'the quick [-brown fox jumps-]{+red fox jumped+} over it'",
    );
    expect(await run('--full-trace')).to.match(/at .*node_modules\/mocha\/lib\/runn/);
  });

  it('show all with maxDiffSize=0', async () => {
    const { stdout } = await fixtures().lucid([
      '-O',
      'maxDiffSize=0',
      '-g',
      'all of many|very deep',
      'values.js',
    ]);
    expect(stdout).to.include("[2999]\n       - '2999'").and.not.include('left out');
  });

  it('give a rerun command that a shell takes as it is', async () => {
    const shop = fixtures();
    const [, command] = /unsafe[^]*?rerun: npx mocha (.*)/.exec(
      (await shop.lucid(['others.js'])).stdout.split(' failing')[1],
    );
    const { stdout, stderr } = await shop.run('sh', [
      '-c',
      `"${process.execPath}" "${shop.bin}" ${command} -R json`,
    ]);
    expect(JSON.parse(stdout).stats).to.include({ tests: 1, failures: 1 });
    expect(stderr).to.equal('');
  });

  it('need no hooks for what the error carries', async () => {
    const shop = project({
      'a.js': spec("it('x', () => expect({ a: 1 }).to.eql({ a: 2 })); it('y', () => {});"),
    });
    const { stdout, code } = await shop.mocha(['-R', 'mocha-lucid', 'a.js']);
    expect(stdout)
      .to.include('-   a: 1,')
      .and.include('✔ y\n')
      .and.not.match(/assertion/);
    expect(code).to.equal(1);
    const parallel = await shop.mocha(['-R', 'mocha-lucid', ...PARALLEL, 'a.js']);
    expect(parallel.stdout).to.match(/\n +expected \{ a: 1 \} to deeply equal[^]*\n +a\n +- 1\n[^]*a\.js:2:/);
  });

  it('mark the packages in a stack, and keep the frames of a suite that lies in node_modules', async () => {
    const shop = project({
      'node_modules/@acme/lib/index.js': 'exports.boom = () => { throw new Error("boom"); };',
      'node_modules/tested/test.js': "it('x', function calls() { require('@acme/lib').boom(); });",
    });
    const { stdout } = await shop.mocha([...LUCID, '--color', 'node_modules/tested/test.js']);
    expect(readable(stdout))
      .to.include('<cyan>@acme/lib</>')
      .and.include('<cyan>node_modules/tested/test.js:1:');
  });
});
