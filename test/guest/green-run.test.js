import { expect } from 'chai';
import { LUCID, project, spec } from '../support/project.js';

const PROBE = `const { Session } = require('node:inspector'); const { post } = Session.prototype; const seen = new Set();
  Session.prototype.post = function (method, ...rest) { if (method === 'Debugger.enable') seen.add('debugger'); return post.call(this, method, ...rest); };
  const threads = require('node:worker_threads');
  threads.Worker = class extends threads.Worker { constructor(...args) { super(...args); seen.add('thread'); } };
  process.on('exit', () => console.log('started: [' + [...seen] + ']'));`;

const POLL = 'exports.poll = async (check) => { for (;;) try { return await check(); } catch {} };';

function probed(body, flags = LUCID) {
  const files = { 'probe.cjs': PROBE, 'node_modules/poller/index.js': POLL, 'a.js': spec(body) };
  return project(files).mocha(['-r', './probe.cjs', ...flags, 'a.js']);
}

describe('a thread and the debugger', () => {
  it('do not start in a green run that warns and catches failures', async () => {
    const { stdout, code } =
      await probed(`import { poll } from 'poller'; import { AssertionError, rejects, throws } from 'node:assert';
      const one = 1; const fail = async () => { expect(one > 2).to.be.true; };
      it('dangles', () => { expect(1).to.equal(1); expect(() => {}).to.throw; });
      it('swallows', () => { try { expect(one > 2).to.be.true; } catch {} });
      it('polls in a package', () => { let n = 0; return poll(() => expect(++n > 3).to.be.true); });
      it('catches a call', () => fail().catch(() => {}));
      const deep = (n) => (n > 0 ? deep(n - 1) : expect(one > 2).to.be.true);
      it('expects an error from far below', () => throws(() => deep(60)));
      it('expects a rejection', () => rejects(fail()));
      it('catches a callback', () => Promise.resolve().then(() => { expect(one > 2).to.be.true; }).catch(() => {}));
      for (const actual of [1]) it('only makes an error', () => { const made = new AssertionError({ actual }); expect(made.message).to.be.ok; });
      let tries = 0; it('is retried', function () { this.retries(1); expect(++tries > 1).to.be.true; });`);
    expect(stdout)
      .to.match(/9 passing[^]*dangling[^]*a\.js:4/)
      .and.include('started: []');
    expect(code).to.equal(0);
  });

  it('leave the debugger off for failures that have no values to show', async () => {
    const { stdout } = await probed(`it('compares', () => { expect(1).to.equal(2); });
      it('throws', () => { null.field; });`);
    expect(stdout)
      .to.match(/> 3 │.*null\.field/)
      .and.include('started: [thread]');
  });

  it('leave the debugger off for the lines of failures, with or without the values and the hooks', async () => {
    const body = `it('compares', () => { expect(1).to.equal(2); });
      it('throws', () => { null.field; }); after(() => { throw new Error('no'); });`;
    for (const flags of [
      [...LUCID, '-O', 'values=false'],
      ['-R', 'mocha-lucid'],
    ]) {
      expect((await probed(body, flags)).stdout).to.match(/> 2 │[^]*> 3 │[^]*started: \[thread\]/);
    }
  });

  it('still read the values of a failure that a handler passes on', async () => {
    const text = spec(`const order = { total: 1247 };
      it('x', (done) => { Promise.resolve().then(() => { expect(order.total < 9).to.be.true; }).catch(done); });`);
    const { stdout } = await project({ 'a.js': text }).lucid(['a.js']);
    expect(stdout).to.match(/order\.total +1247/);
  });

  it('put nothing in a fake clock', async () => {
    const { stdout } = await probed(`import sinon from 'sinon'; let clock;
      before(() => { clock = sinon.useFakeTimers(); }); after(() => clock.restore());
      it('fails', () => { throw new Error('no'); });
      it('finds no job', () => { expect(clock.countTimers()).to.equal(0); });`);
    expect(stdout).to.include('1 passing').and.include('thread');
  });

  it('leave Date as it was under --frozen-intrinsics', async () => {
    const text =
      spec(`it('fails', () => { const order = { total: 12 }; expect(order.total < 9).to.be.true; });
      it('passes', () => { expect(new Date().constructor).to.equal(Date); });`);
    const env = { NODE_OPTIONS: '--frozen-intrinsics' };
    expect((await project({ 'a.js': text }).mocha([...LUCID, 'a.js'], env)).stdout).to.include('1 passing');
  });
});
