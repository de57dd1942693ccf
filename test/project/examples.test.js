import { expect } from 'chai';
import { project, ROOT } from '../support/project.js';

const example = (name, options) => project({}, options).copy(`examples/${name}`);
const countsOf = ({ report, code }) => [code, ...report.tests.map(({ assertions }) => assertions)];

describe('the examples', () => {
  it('tour exits with 0 when exactly its five tests fail', async () => {
    const tour = example('tour');
    const { stdout, stderr, code } = await tour.node(['run.js'], { CI: 'true' });
    expect([code, stderr], stdout).to.deep.equal([0, '']);
    const [all, picked, why] = stdout.split(/onlyFailed|After two changes/);
    for (const shown of ['snapshots: 2 matched', 'customer.limit', '2 soft assertions', 'still waiting for'])
      expect(all).to.include(shown);
    expect(picked).to.include('prints a receipt').and.not.include('adds tax');
    expect(why)
      .to.include('on purpose')
      .and.match(/passes again if this change is undone \(1 of 2 since HEAD\)\s+src\/cart\.js:14/);
    expect(await tour.node(['run.js', '-g', 'tax'])).to.include({ code: 1 });
  });

  it('express counts chai-http and chai-spies', async () => {
    expect(countsOf(await example('express').lucid(['-O', 'strict=true']))).to.deep.equal([0, 3, 2]);
  });

  it('typescript runs through tsx under c8', async () => {
    const typed = example('typescript');
    const { stdout, code } = await typed.node([
      `${ROOT}node_modules/c8/bin/c8.js`,
      '--temp-directory',
      'coverage',
      '--include',
      'src',
      process.execPath,
      typed.bin,
    ]);
    expect(stdout)
      .to.include('2 assertions')
      .and.match(/duration\.ts \| +100/);
    expect(code).to.equal(0);
  });

  it('commonjs is selected with --recursive, -g, -f and --invert', async () => {
    const legacy = example('commonjs', { stack: 'mocha10' });
    const run = async (...flags) => countsOf(await legacy.lucid(['-O', 'strict=true', ...flags]));
    expect(await run()).to.deep.equal([0, 2]);
    expect(await run('--recursive')).to.deep.equal([0, 2, 1, 1]);
    expect(await run('--recursive', '-g', '^next')).to.deep.equal([0, 1, 1]);
    expect(await run('--recursive', '-f', '(slow)', '--invert')).to.deep.equal([0, 2, 1]);
  });
});
