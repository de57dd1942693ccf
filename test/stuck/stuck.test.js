import { expect } from 'chai';
import { LUCID, PARALLEL, project, spec } from '../support/project.js';

const STUCK = `import { spawn } from 'node:child_process'; import fs from 'node:fs'; import http from 'node:http'; import sinon from 'sinon'; import 'node:assert';
const sleep = (ms) => new Promise((wake) => setTimeout(wake, ms));
const never = () => new Promise(() => {});
const server = http.createServer(() => {});
let url;
before(async function () {
  this.timeout(0);
  await new Promise((ready) => server.listen(0, '127.0.0.1', ready));
  url = 'http://127.0.0.1:' + server.address().port;
  await fetch('data:,');
});
afterEach(() => sinon.restore());
it('timer', () => sleep(47_000));
it('fetch', () => fetch(url + '/orders/7?token=tiger'));
it('http', (done) => void http.request(url + '/pay', { method: 'POST' }, done).on('error', () => {}).end());
it('child', (done) => void spawn('cat', ['-u']).on('exit', done));
it('clock', () => { sinon.useFakeTimers({ toFake: ['setTimeout'] }); return sleep(5000); });
it('nothing', async () => {
  expect(1).to.be.ok;
  await never();
});
it('lost', (done) => void sleep(1).then(() => expect(6 * 7).to.equal(1)).then(done, () => {}));
it('rejected', (done) => void sleep(1).then(() => { throw new RangeError('no stock'); }).then(done));
it('handled', async () => { const late = Promise.reject(new Error('expected')); await sleep(1); await late.catch(never); });
it('slow', () => sleep(300));
it('busy', () => { const end = Date.now() + 250; while (Date.now() < end); });
it('lost by node', (done) => void import('node:assert').then(({ equal }) => equal(6 * 9, 42)).then(done, () => {}));
it('caught', () => { try { expect(1).to.equal(2); } catch {} return sleep(8000); });
it('polled', (done) => { for (let n = 0; n < 150; n++) try { expect(n).to.equal(149); } catch {} sleep(1).then(() => expect(6 * 8).to.equal(1)).then(done, () => {}); }); it('ticks', (done) => { sinon.useFakeTimers({ toFake: ['setInterval'] }); setInterval(done, 70); });
describe('shared', () => {
  beforeEach(() => void fetch(url + '/early').catch(never));
  it('awaits its hook', never);
  after((done) => void server.close(done));
});
describe('suite', () => { before(() => sleep(9000)); it('blocked', () => {}); });
describe('stray', () => {
  it('opens', () => {
    const wait = () => (globalThis.isBystanding ? fs.createReadStream('no-such-file') : setTimeout(wait, 10)); setTimeout(wait, 10);
  });
  it('bystander', () => { globalThis.isBystanding = true; return never(); }).timeout(0);
});`;

const textOf = ({ explanation }) =>
  explanation
    .flatMap(({ lines = [] }) => lines.map((spans) => spans.map(({ text }) => text).join('')))
    .join('\n');

describe('a test that times out', () => {
  let plain, traced;

  before(async () => {
    const run = (...flags) =>
      project({ 'a.js': spec(STUCK) }).lucid(['--timeout', '200', '--exit', ...flags, 'a.js']);
    [plain, traced] = await Promise.all([run(...PARALLEL), run('-O', 'trace=true')]);
  });

  for (const [title, says] of Object.entries({
    timer: /^timed out after 200 ms\nstill waiting for\n {2}a timer of 47 s, set .* ago$/,
    fetch: /for\n {2}GET http:\/\/127.0.0.1:\d+\/orders\/7\?token=(?!tiger).*, sent .* ago$/,
    http: /for\n {2}POST http:\/\/127.0.0.1:\d+\/pay, sent .* ago$/,
    child: /for\n {2}the child process \d+: cat -u$/,
    clock: /for\n {2}the fake clock to be moved: its timer is due in 5 s$/,
    nothing: /with 1 assertion passed\nits promise had not settled, and nothing that it started is pending$/,
    lost: /^expected 42 to equal 1\n[^]*never reached Mocha, and the test timed out after 200 ms$/,
    rejected: /^RangeError: no stock\n.*never reached Mocha/,
    handled: /^timed out after 200 ms\nits promise had not settled/,
    slow: /\nit did end, by passing or failing, (?:[3-9]\d\d ms|[\d.]+ s) after its start$/,
    'lost by node': /^54 == 42[^]*never reached Mocha, and the test timed out/,
    caught: /^timed out[^]*a timer of 8 s[^]*never reached Mocha\n {2}expected 1 to equal 2$/,
    polled: /^expected 48 to equal 1\n/,
    ticks: /fake clock to be moved: its timer is due in 70 ms$/,
    'awaits its hook': /GET .*\/early, sent .*, from "shared › "before each" hook"$/,
    busy: /^timed out after 200 ms\nit did end, /,
  })) {
    it(`says what held it: ${title}`, () => expect(textOf(plain.test(title).failure)).to.match(says));
  }

  it('may be a hook', () => {
    const [closing, sleeping] = plain.report.hookFailures.map(({ failure }) => textOf(failure));
    expect(closing).to.match(/keeps the server on 127.0.0.1:\d+ from closing/);
    expect(sleeping).to.include('a timer of 9 s');
  });

  it('shows its lines under trace, and offers that option without', () => {
    expect(textOf(traced.test('nothing').failure)).to.match(/it waits at\n {2}a.js:21:\d+$/);
    expect(textOf(traced.test('timer').failure)).to.match(/ago, by a.js:3:/);
    expect(plain.test('nothing').failure.rerun).to.include('-O trace=true');
  });

  it('names the test and the line behind an error event', () => {
    expect(textOf(traced.test('bystander').failure))
      .to.include('stray › opens')
      .and.match(/started at a.js:39:/);
  });
});

describe('a process that stays alive after its run', () => {
  it('says what holds it, and who opened that', async () => {
    const alive = project({
      'a.js': `import net from 'node:net'; setInterval(() => {}, 5000);
        describe('shop', () => { before((done) => void net.createServer().listen(0, '127.0.0.1', done));
          it('closes', (done) => { const server = net.createServer().listen(0, '127.0.0.1', () => server.close(done)); }); });`,
    });
    const { child, printed, ended } = alive.start(process.execPath, [alive.bin, ...LUCID, 'a.js']);
    await printed(/--exit/).finally(() => child.kill());
    expect((await ended).stderr).to.match(
      /held by\n +an interval of 5 s, from outside any test\n +a server on 127.0.0.1:\d+, from "shop › "before all" hook"\n +Close/,
    );
  });
});
