import { expect } from 'chai';
import { LUCID, PARALLEL, project, ROOT, spec } from '../support/project.js';

const FAIL = "it('fails', () => { expect(1).to.equal(2); });";

describe('nothing is lost', () => {
  it('when a test calls process.exit', async () => {
    const { stdout, report, code } = await project({
      'a.js': spec(`${FAIL} it('leaves', () => process.exit(7));`),
    }).lucid(['a.js']);
    expect(stdout).to.include('expected 1 to equal 2').and.include('incomplete: ');
    expect([report.incomplete, code]).to.deep.equal([
      'the process exited with code 7 before the run ended, in "leaves": process.exit was called at a.js:2:75',
      7,
    ]);
  });

  it('when a worker exits in the middle of a file', async () => {
    const files = { 'a.js': spec(`${FAIL} it('leaves', () => process.exit(3)); it('next', () => {});`) };
    const { report, stdout } = await project(files).lucid([...PARALLEL, 'a.js']);
    expect(report.tests.map(({ state }) => state)).to.deep.equal(['failed', 'not-run', 'not-run']);
    expect(stdout)
      .to.include('expected 1 to equal 2')
      .and.include('code 3 before the run ended, in "leaves"');
  });

  it('when Mocha drops an uncaught error, since its test has failed already', async () => {
    const body = `it('x', (done) => { for (const n of [1, 2]) setImmediate(() => { throw new Error('boom ' + n); }); });`;
    const { test, code } = await project({ 'a.js': body }).lucid(['a.js']);
    expect([test('x').failure, ...test('x').laterFailures].map(({ message }) => message)).to.deep.equal([
      'boom 1',
      'boom 2',
    ]);
    expect(code).to.equal(1);
  });

  it('when a worker dies', async () => {
    const files = {
      'a.js': spec(`${FAIL} it('dies', () => { process.kill(process.pid, 'SIGKILL'); });`),
      'b.js': spec("it('passes', () => { expect(1).to.be.ok; });"),
    };
    const { report, code, test } = await project(files).lucid([...PARALLEL, 'a.js', 'b.js']);
    expect(report.incomplete).to.include('worker');
    expect(test('fails').state).to.equal('failed');
    expect(code).not.to.equal(0);
  });

  it('when Mocha aborts', async () => {
    const body =
      "it('x', (done) => { done(); throw new Error('after done'); }); it('y', (done) => { done(); done(); }); it('z', () => {});";
    const aborted = project({ 'a.js': spec(body) });
    const [ours, plain] = [await aborted.lucid(['a.js']), await aborted.mocha(['a.js'])];
    expect(ours.stdout).to.include('after done');
    expect([ours.code, ours.report.stats.failures]).to.deep.equal([plain.code, plain.code]);
  });

  it('and a closed pipe ends quietly', async () => {
    const many = project({
      'a.js': spec('for (let n = 0; n < 5000; n++) it(`test ${n}`, () => { expect(n).to.exist; });'),
    });
    const { stdout, stderr } = await many.run('sh', [
      '-c',
      `"${process.execPath}" "${many.bin}" ${LUCID.join(' ')} a.js | head -n 2`,
    ]);
    expect([stdout, stderr]).to.deep.equal(['\n  ✔ test 0 (1 assertion)\n', '']);
  });

  for (const [mode, flags] of Object.entries({ serially: [], 'in parallel': PARALLEL })) {
    it(`whatever is thrown, ${mode}`, async () => {
      const body = `const revoked = () => { const { proxy, revoke } = Proxy.revocable({}, {}); revoke(); return proxy; };
        const hostile = (key) => Object.defineProperty(new Error('hostile'), key, { enumerable: true, get() { throw new Error('no'); } });
        const loop = new Error('loop'); loop.cause = loop;
        const thrown = { undefined: undefined, revoked: revoked(), frozen: Object.freeze(new Error('frozen')), loop, symbol: Symbol('s'),
          message: Object.assign(new Error(), { message: { a: 1 } }), stack: Object.assign(new Error('stack'), { stack: 5 }),
          field: hostile('field'), cause: hostile('cause'), inside: Object.assign(new Error('inside'), { held: revoked(), big: 1n }) };
        for (const [name, value] of Object.entries(thrown)) it(name, () => { throw value; });`;
      const { report, code, stdout } = await project({ 'a.js': body }).lucid([...flags, 'a.js']);
      expect(report.tests.map(({ state }) => state)).to.deep.equal(Array(10).fill('failed'));
      expect(stdout).to.include('held: [unreadable').and.not.include('could not explain');
      expect(code).to.equal(10);
    });
  }

  it('when explaining fails', async () => {
    const broken = project({
      'a.js': spec(`import Module from 'node:module';
      const load = Module._load;
      Module._load = (name, ...rest) => { if (name === '#explain' || name === '#syntax') throw new Error('broken install'); return load(name, ...rest); };
      ${FAIL} it('dangles', () => { expect(1).to.equal; });`),
    });
    const { stdout, stderr, code } = await broken.lucid(['a.js']);
    expect(stdout)
      .to.include('AssertionError: expected 1 to equal 2')
      .and.include('could not explain this failure: broken install');
    expect(stderr).to.include('this run goes on without warnings');
    expect(code).to.equal(1);
  });

  it('when the reporter itself fails', async () => {
    const body = `before(() => { globalThis[Object.getOwnPropertySymbols(globalThis).find((key) => key.description.startsWith('mocha-lucid@'))].host.writeOutput = () => { throw new Error('broken'); }; }); ${FAIL}`;
    const { stderr, code } = await project({ 'a.js': spec(body) }).lucid(['a.js']);
    expect(stderr)
      .to.include('the reporter failed')
      .and.include('expected 1 to equal 2')
      .and.not.include(`${ROOT}dist`);
    expect(code).to.equal(1);
  });
});
