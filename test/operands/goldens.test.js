import { expect } from 'chai';
import { project, spec } from '../support/project.js';

describe('the values behind a failure', () => {
  it("are shown for each of Chai's styles and for node:assert", async () => {
    const checks = [
      'expect(total < limit).to.be.true',
      '(total < limit).should.equal(true)',
      'assert(total < limit)',
      'assert.isTrue(total < limit)',
      'nodeAssert(total < limit)',
      'nodeAssert.strictEqual(total < limit, true)',
    ];
    const text = spec(`import nodeAssert from 'node:assert'; (chai.default ?? chai).should();
      const [total, limit] = [1247, 903];
      ${checks.map((check, index) => `it('${index}', () => { ${check}; });`).join('\n')}`);
    const { stdout } = await project({ 'a.js': text }).lucid(['a.js']);
    expect(stdout.match(/\n +total +1247\n +limit +903\n/g), stdout).to.have.lengthOf(checks.length);
  });
});
