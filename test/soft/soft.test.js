import { expect } from 'chai';
import { HOOKS, PARALLEL, project, spec } from '../support/project.js';

const SPEC = spec(`import promised from 'chai-as-promised'; chai.use(promised);
it('mixed', () => { const order = { total: 12, limit: 9 }; console.log('a line of output');
  expect.soft(order.total <= order.limit).to.be.true;
  expect.soft(order, 'custom').to.eql({ total: 1, limit: 9 }); order.total = 99;
  expect.soft(order).to.be.an('object').and.have.property('x').that.equals(3).and.is.ok;
  null.x; });
it('passes', async () => { expect.soft([1]).to.be.an('array').with.lengthOf(1).and.include(1);
  expect(await expect.soft(Promise.resolve(5)).to.eventually.be.above(1)).to.equal(5);
  await expect.soft(Promise.reject(new Error('a'))).to.eventually.be.rejectedWith('a'); });
it('promises', async function () {
  await expect.soft(Promise.resolve({})).to.eventually.have.property('a').that.equals(1);
  await expect.soft(Promise.reject(new Error('a'))).to.be.rejectedWith('b');
  expect.soft(Promise.resolve(1)).to.become(2);
  await new Promise((resolve) => setImmediate(resolve));
  this.timeout(1); await new Promise(() => {}); });
it('one', () => expect.soft(1).to.equal(2));
it('notifies', (done) => { expect.soft(Promise.resolve(1)).to.eventually.equal(2).notify(done); });
it('skips', function () { expect.soft(1).to.equal(2); this.skip(); });
it('skips later', async function () { expect.soft(1).to.equal(2); await 1; this.skip(); });
it('misspelt', () => { expect.soft(1).to.equall(1); });
it('rejects', () => expect.soft(Promise.reject(new RangeError('down'))).to.eventually.equal(1));
it('dangles', () => { expect.soft(false); expect.soft(1).to.be.ok; });
it('thousands', () => { for (let n = 0; n < 2000; n++) expect.soft(n).to.equal(-1);
  expect.soft('after').to.equal('the loop'); }).timeout(0);
let tries = 0;
it('recovers', () => { expect.soft(++tries).to.equal(2); }).retries(1);
it('never recovers', () => { expect.soft(1).to.equal(2); expect.soft(3).to.equal(4); }).retries(1);
describe('outside', () => { before(() => expect.soft(1).to.equal(7)); it('blocked', () => {}); });`);

const textOf = ({ explanation }) =>
  explanation
    .flatMap(({ lines, rows = [] }) => lines ?? rows.map(({ text }) => text))
    .map((line) => line.map(({ text }) => text).join(''))
    .join('\n');

describe('expect.soft', () => {
  for (const [mode, flags] of Object.entries({ serial: [], parallel: PARALLEL })) {
    describe(mode, () => {
      let run;
      const failure = (title) => run.test(title).failure;
      before(async () => (run = await project({ 'a.js': SPEC }).lucid([...flags, 'a.js'])));

      it('explains each miss at its line with the values of that time, and then the error', () => {
        expect(textOf(failure('mixed'))).to.match(
          /^3 soft [^]*\[1\/4\][^]*order.total +12[^]*> 4 │[^]*\[2\/4\] custom[^]*total: 12[^]*> 5 │[^]*\[3\/4\][^]*'x'[^]*> 6 │[^]*\[4\/4\] TypeError/,
        );
        expect(failure('mixed').location.line).to.equal(7);
        expect(textOf(failure('mixed')).match(/printed by this test/g)).to.have.lengthOf(1);
        expect(run.test('mixed')).to.include({ assertions: 3 }).and.not.have.property('laterFailures');
      });

      it('passes and counts as expect does', () => {
        expect(run.test('passes')).to.deep.include({ state: 'passed', assertions: 4, warnings: [] });
        expect(run.test('dangles').warnings.map(({ kind }) => kind)).to.deep.equal(['dangling']);
      });

      it('keeps the misses of promises, awaited or not, before a timeout', () => {
        expect(textOf(failure('promises'))).to.match(
          /^3 soft [^]*> 12 │[^]*> 13 │[^]*> 14 │[^]*\[4\/4\] timed out after 1 ms\n/,
        );
      });

      it('fails with a single miss as it is', () => {
        for (const title of ['one', 'notifies', 'skips', 'skips later'])
          expect(failure(title).message, title).to.equal('expected 1 to equal 2');
      });

      it('throws other errors, and throws outside a test', () => {
        expect(failure('misspelt').message).to.match(/^Invalid Chai property/);
        expect(failure('rejects')).to.include({ name: 'RangeError', message: 'down' });
        expect(run.report.hookFailures[0].failure.message).to.equal('expected 1 to equal 7');
      });

      it('bounds a loop, and shows the miss after it', () => {
        const text = textOf(failure('thousands'));
        expect(text).to.include('1,990 are left out').and.include("[2,001/2,001] expected 'after'");
        expect(text.match(/^\[[\d,]+\//gm)).to.have.lengthOf(11);
      });

      it('starts each attempt afresh, and gives a failed test no warning', () => {
        expect(run.test('recovers').state).to.equal('passed');
        expect(failure('never recovers').message).to.match(/^2 soft assertions failed\n/);
        expect(run.report.tests.flatMap((test) => (test.failure ? test.warnings : []))).to.deep.equal([]);
      });
    });
  }

  it('names each miss and its line under another reporter', async () => {
    const flags = [...HOOKS, ...PARALLEL, '-g', 'mixed|promises', 'a.js'];
    const { stdout, code } = await project({ 'a.js': SPEC }).mocha(flags);
    expect(code).to.equal(2);
    expect(stdout.match(/(?<=^ +\(a\.js:)\d+/gm)).to.deep.equal(['4', '5', '6', '7', '12', '13', '14']);
    expect(stdout).to.match(/\[4\/4\] TypeError[^]*\[4\/4\] Error: Timeout/);
  });
});
