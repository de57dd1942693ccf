import fs from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { fixture, LUCID, PARALLEL, project, ROOT } from '../support/project.js';

const SPEC = `const fs = require('node:fs');
  const chai = require('chai');
  const libraries = { chai, Mocha: require('mocha/lib/mocha.cjs'), sinon: require('sinon'), supertest: require('supertest') };
  const save = (name) => () => fs.writeFileSync(name, JSON.stringify(require('./footprint.cjs')(libraries)));
  it('warms up', async () => { chai.expect(await 1).to.equal(1); save('green.json')(); });
  it('is green', save('green.json'));
  it('fails', () => { const order = { total: 12 }; chai.expect(order.total < 9).to.be.true; });
  it('leaves a rejection', (done) => { Promise.reject(new Error('lost')); setTimeout(done, 5); });
  it('is red', save('red.json'));`;

/** The names in the first column of the page, as patterns. A name covers the members of what it names. */
const LISTED = fs
  .readFileSync(join(ROOT, 'docs/footprint.md'), 'utf8')
  .split('\n')
  .flatMap((row) => (row.startsWith('|') ? (row.split('|')[1].match(/(?<=`)[^` ,]+(?=`)/g) ?? []) : []))
  .map((name) => new RegExp(`^${name.replace(/[.()]/g, '\\$&').replaceAll('*', '.*')}(?:\\.|$)`));

async function differences(flags, files = {}) {
  const [plain, ours] = await Promise.all(
    [[], [...LUCID, ...Object.keys(files).flatMap((name) => ['-r', `./${name}`])]].map(async (more) => {
      const folder = project({ 'a.cjs': SPEC, 'footprint.cjs': fixture('footprint.cjs'), ...files });
      await folder.mocha([...more, ...flags, '--timeout', '0', 'a.cjs']);
      return [folder.json('green.json'), folder.json('red.json')];
    }),
  );
  const differing = plain.flatMap((seen, index) =>
    Object.keys({ ...seen, ...ours[index] }).filter((name) => seen[name] !== ours[index][name]),
  );
  return [...new Set(differing)].filter((name) => !LISTED.some((pattern) => pattern.test(name)));
}

describe('docs/footprint.md', () => {
  for (const [mode, flags] of Object.entries({ serially: [], 'in a worker': PARALLEL })) {
    it(`lists all that a test can see of us, ${mode}`, async () => {
      expect(await differences(flags)).to.deep.equal([]);
    });
  }

  it('would not cover another patch', async () => {
    const patch = `require('node:fs').watch = new Proxy(require('node:fs').watch, {});
      Object.defineProperty(Map.prototype, 'size', { enumerable: true }); process.on('SIGHUP', () => {});`;
    expect(await differences([], { 'patch.cjs': patch })).to.have.members([
      'fs.watch',
      'globalThis.Map.prototype.size',
      'process.on(SIGHUP)',
    ]);
  });
});
