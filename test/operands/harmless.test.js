import { expect } from 'chai';
import { failureText } from '../../build/render/failure-layout.js';
import { expectGolden } from '../support/golden.js';
import { project, spec } from '../support/project.js';

const explanationOf = ({ failure }) =>
  failureText({ ...failure, location: undefined, code: undefined, stack: [] });

describe('reading values', () => {
  it('runs no code of theirs, and prints nothing secret or false', async () => {
    const { report, test } = await project().copy('test/fixtures/operands').lucid(['-t', '0', 'harmless.js']);
    const text = report.tests
      .filter(({ failure }) => failure)
      .map((each) => `# ${each.titlePath.at(-1)}\n\n${explanationOf(each)}\n\n`)
      .join('');
    expect(test('passes: ran no code of those values').state).to.equal('passed');
    expect(text).to.not.include('SECRET');
    expectGolden('operands-harmless.txt', text);
  });

  it("lists a call once under sinon's own message", async () => {
    const text = `const sinon = require('sinon');
      it('counts', () => { const spy = sinon.spy(); spy(7); sinon.assert.calledTwice(spy); });`;
    const { test } = await project({ 'a.cjs': text }).lucid(['a.cjs']);
    expect(explanationOf(test('counts')).match(/spy\(7\)/g)).to.have.lengthOf(1);
  });

  it('does not pause for a failure that an awaiting caller catches', async () => {
    const text = spec(`import { rejects } from 'node:assert';
      const n = 0;
      async function check() { await null; expect(n > 0).to.be.true; }
      async function outer() { await check(); }
      it('catches', async () => {
        try { await outer(); } catch {}
        await outer().catch(() => {});
        await Promise.allSettled([outer()]);
        await rejects(outer());
        console.log('loaded:', process.moduleLoadList.includes('NativeModule inspector'));
      });`);
    const { stdout, code } = await project({ 'a.js': text }).lucid(['a.js']);
    expect(stdout).to.include('loaded: false');
    expect(code).to.equal(0);
  });

  it('counts towards no timeout and no duration', async () => {
    // Reading asks for the test's title, which stands in here for a pause that is longer than the timeout.
    // No handler is in sight of the assertion, since we read no values of a failure that will be caught.
    const text = spec(`const n = 0;
      function slowFailure(test) {
        test.fullTitle = () => {
          delete test.fullTitle;
          Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1100);
          console.log('was slow');
          return '';
        };
        const failing = Promise.resolve().then(() => expect(n > 0).to.be.true);
        return Promise.allSettled([failing]);
      }
      it('goes on', function (done) { slowFailure(this.test).then(() => setTimeout(done, 5)); });
      it('still times out', function (done) { slowFailure(this.test); });`);
    const { test, stdout } = await project({ 'a.js': text }).lucid(['-t', '1000', 'a.js']);
    expect(stdout).to.match(/was slow\n.*goes on/);
    expect(test('goes on').state).to.equal('passed');
    expect(test('goes on').duration).to.be.below(1000);
    expect(explanationOf(test('still times out'))).to.include('the test timed out');
  });
});
