import { expect } from 'chai';
import { findRuntime } from '../../scripts/runtimes.js';
import { LUCID, project, spec } from '../support/project.js';

const BODY = `import node from 'node:assert';
  it('passes', async () => { expect(await 1).to.equal(1); node.match('plum', /plum/); });
  it('dangles', () => { expect(1).to.be.ok; expect(1 === 2); });
  it('differs', () => { const one = { n: 1 }; expect(one).to.eql({ n: 2 }); });
  it('does not match', () => node.match('plum', /pear/));
  it('times out', (done) => void setTimeout(done, 200)).timeout(10);`;

const FLAGS = {
  bun: ['--no-install', '--bun'],
  deno: ['run', '-A', '--cached-only', '--node-modules-dir=manual'],
};

describe('other runtimes', () => {
  for (const [name, flags] of Object.entries(FLAGS)) {
    it(`count and explain on ${name}`, async function () {
      if (!findRuntime(name)) this.skip();
      const folder = project({ 'a.js': spec(BODY) });
      const env = {
        NO_COLOR: '1',
        DO_NOT_TRACK: '1',
        DENO_NO_UPDATE_CHECK: '1',
        DENO_DIR: folder.path('deno'),
      };
      const args = [...flags, folder.bin, ...LUCID, '-O', 'json=run.json', 'a.js'];
      const { code, stdout, stderr } = await folder.run(findRuntime(name), args, env);
      expect(
        folder.json('run.json').tests.map(({ state, assertions }) => `${state} ${assertions}`),
      ).to.deep.equal(['passed 1', 'passed 1', 'failed 1', 'failed 0', 'failed 0']);
      expect(code).to.equal(3);
      expect(stdout)
        .to.include('1 difference')
        .and.include('a.js:5')
        .and.not.include('nothing that it started');
      expect(stderr).to.match(/^mocha-lucid: only Node can trace[^\n]*\n$/);
    });
  }
});
