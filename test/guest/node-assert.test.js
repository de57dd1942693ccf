import { expect } from 'chai';
import { project } from '../support/project.js';

describe('node:assert with the hooks', () => {
  it('takes a mock of node:test', async () => {
    const { code, stdout } = await project({
      'a.js': `import assert from 'node:assert'; import { mock } from 'node:test';
        before(() => void mock.method(assert, 'equal', () => 'fake'));
        it('x', () => assert.strictEqual(assert.equal(1, 2), 'fake'));`,
    }).lucid(['-O', 'strict=true', 'a.js']);
    expect(code, stdout).to.equal(0);
  });

  for (const head of [
    "import assert from 'node:assert'; const { match, doesNotMatch } = assert;",
    "import { match, doesNotMatch } from 'node:assert';",
    "import { match, doesNotMatch } from 'node:assert/strict';",
    "import assert from 'node:assert/strict'; const match = (...all) => assert.match(...all), doesNotMatch = (...all) => assert.doesNotMatch(...all);",
  ]) {
    it(`tells match from doesNotMatch after ${head}`, async () => {
      const { report } = await project({
        'a.js': `${head}
          it('a', () => match('hello', /hello/));
          it('b', () => match('goodbye', /hello/));
          it('c', () => doesNotMatch('hello', /hello/));
          it('d', () => doesNotMatch('goodbye', /hello/));`,
      }).lucid(['a.js']);
      expect(report.tests.map(({ state }) => state)).to.deep.equal(['passed', 'failed', 'failed', 'passed']);
    });
  }
});
