import { expect } from 'chai';
import { findRuntime } from '../../scripts/runtimes.js';
import { fixture, LUCID, project } from '../support/project.js';

describe('each function of each library that we count', () => {
  for (const [name, node] of Object.entries({
    'this Node': process.execPath,
    newest: findRuntime('newest-node'),
  })) {
    it(`passes and fails as it does without us, on ${name}`, async function () {
      if (!node) this.skip();
      const [plain, ours] = await Promise.all(
        [[], LUCID].map(async (flags) => {
          const folder = project({ 'a.js': fixture('every-call.js') });
          const run = await folder.run(node, [folder.bin, ...flags, '--timeout', '0', 'a.js']);
          expect(run.code).to.equal(0);
          expect(run.stderr).not.to.include('mocha-lucid:');
          return folder.json('seen.json');
        }),
      );
      expect(ours).to.deep.equal(plain);
      for (const library of ['node', 'named', 'strict', 'assert', 'should', 'expect', 'sinon', 'supertest']) {
        const calls = Object.entries(plain).filter(([call]) => call.startsWith(`${library} `));
        expect(new Set(calls.map(([, end]) => end === 'passes')), library).to.have.keys(true, false);
      }
    });
  }
});
