import { expect } from 'chai';
import { fixture, project, spec } from '../support/project.js';

describe('tests that would notice us', () => {
  it('pass, as they do under plain Mocha', async () => {
    const folder = project({ 'a.js': fixture('bystanders.js') });
    const env = { NODE_OPTIONS: '--expose-gc' };
    const [plain, ours] = await Promise.all([folder.mocha(['a.js'], env), folder.lucid(['a.js'], env)]);
    expect(plain.code, plain.stdout).to.equal(0);
    const failed = ours.report.tests.filter(({ state }) => state !== 'passed');
    expect(failed.map(({ titlePath }) => titlePath.join(' '))).to.deep.equal([]);
    expect(ours).to.include({ code: 0, stderr: '' });
    expect(ours.test('is counted again').otherAssertions).to.equal(1);
  });
});

describe('an observer that throws', () => {
  it('goes off with one line, and the others go on', async () => {
    // Our list of open work reads this member of each new resource.
    const body = `import { AsyncResource } from 'node:async_hooks';
      function Hostile() {}
      Hostile.prototype = new Proxy({}, { has() { throw new Error('out of bounds'); } });
      for (const title of ['a', 'b']) it(title, () => expect(Reflect.construct(AsyncResource, ['POOL'], Hostile)).to.be.ok);
      it('fails', () => { expect({ n: 1 }).to.eql({ n: 2 }); });`;
    const { report, stderr, stdout } = await project({ 'a.js': spec(body) }).lucid(['a.js']);
    expect(report.tests.map(({ state, assertions }) => `${state} ${assertions}`)).to.deep.equal([
      'passed 1',
      'passed 1',
      'failed 1',
    ]);
    expect(stderr).to.equal(
      'mocha-lucid: this run goes on without lists of open work, after an error of ours: out of bounds\n',
    );
    expect(stdout).to.include('1 difference');
  });
});
