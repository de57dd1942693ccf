import { expect } from 'chai';
import { LUCID, PARALLEL, project, spec } from '../support/project.js';

const WAIT = 'await new Promise((wake) => setTimeout(wake, 60_000));';

/** Sends a signal, again if need be, once a test has reached `body`. */
async function interrupt(signal, body, flags = []) {
  const stuck = project({
    'a.js': spec(`it('fails', () => { expect(1).to.equal(2); });
      it('is stuck', async () => { await null; ${body.replace('READY', "console.log('ready');")} }).timeout(0);`),
  });
  const { child, printed, ended } = stuck.start(process.execPath, [
    stuck.bin,
    ...LUCID,
    '-O',
    'json=r.json',
    ...flags,
    'a.js',
  ]);
  await printed(/ready/);
  child.kill(signal);
  const again = setInterval(() => child.kill(signal), 2000);
  const result = await ended.finally(() => clearInterval(again));
  return { ...result, report: stuck.has('r.json') && stuck.json('r.json') };
}

describe('a signal', () => {
  for (const [what, signal, body] of [
    ['a test that waits', 'SIGINT', `READY ${WAIT}`],
    ['an endless loop', 'SIGTERM', 'READY while (true);'],
    [
      'a run whose own handler raises it again',
      'SIGTERM',
      `process.once('SIGTERM', () => process.kill(process.pid, 'SIGTERM')); READY ${WAIT}`,
    ],
  ]) {
    it(`ends ${what}, after the report`, async () => {
      const run = await interrupt(signal, body);
      expect(run).to.include({ signal, stderr: '' });
      expect(run.stdout).to.include('expected 1 to equal 2');
      expect(run.report.incomplete).to.include(signal);
    });
  }

  it("keeps the failures of a worker's unfinished file", async () => {
    const { stdout, report } = await interrupt('SIGINT', `READY ${WAIT}`, PARALLEL);
    expect(stdout).to.include('expected 1 to equal 2');
    expect(report).to.have.property('incomplete');
  });

  it('loses no snapshot that a green run has yet to write', async () => {
    const green = project({
      'a.js': spec(`import matchers from 'mocha-lucid/chai'; chai.use(matchers);
        it('stores', () => { expect('ripe plum').to.matchSnapshot(); });
        it('is stuck', async () => { process.kill(process.pid, 'SIGTERM'); ${WAIT} });`),
    });
    expect((await green.mocha([...LUCID, 'a.js'])).signal).to.equal('SIGTERM');
    expect(green.read('__snapshots__/a.js.md')).to.include('ripe plum');
  });

  it('that a test sends to its own handler ends nothing', async () => {
    const body = `for (let n = 0; n < 30; n++) it('handles it', (done) => {
      process.once('SIGTERM', () => setTimeout(done, 10));
      process.kill(process.pid, 'SIGTERM');
    });`;
    const { code, report } = await project({ 'a.js': body }).lucid(['a.js']);
    expect([code, report.stats.passes]).to.deep.equal([0, 30]);
  });

  it('after the summary turns a green report red', async () => {
    const leaky = project({ 'a.js': "it('x', async () => { setInterval(() => {}, 1000); });" });
    const { child, printed, ended } = leaky.start(process.execPath, [
      leaky.bin,
      ...LUCID,
      '-O',
      'json=r.json',
      'a.js',
    ]);
    await printed(/1 passing/);
    child.kill('SIGTERM');
    expect((await ended).signal).to.equal('SIGTERM');
    expect(leaky.json('r.json').incomplete).to.include('SIGTERM');
  });

  it("is left to the project's own handler, which finds no listener of ours", async () => {
    const run = await interrupt(
      'SIGINT',
      `process.on('SIGINT', () => process.exit(40 + process.listenerCount('SIGINT'))); READY ${WAIT}`,
    );
    expect(run.code).to.equal(41);
    expect(run.stdout.match(/\d+ passing/g)).to.have.lengthOf(1);
  });
});
