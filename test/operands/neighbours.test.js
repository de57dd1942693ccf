import fs from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { findRuntime } from '../../scripts/runtimes.js';
import { LUCID, project, ROOT, spec } from '../support/project.js';

const APP = `export const [total, limit] = [1247, 903];
export function sign(n) {
  if (n < 0) return -1;
  return 1;
}
export const unused = () => 0;`;
const FAILING = `import { limit, sign, total, unused } from './app.js';
it('fails', () => { expect(sign(total) * total < limit && unused()).to.be.true; });
it('passes', () => { debugger; expect(sign(1)).to.equal(1); });`;
const VALUES = /total +1247\n[^]*limit +903\n/;

const withApp = (before = '', after = '') =>
  project({ 'app.js': APP, 'a.js': spec(`${before}\n${FAILING}\n${after}`) });
const SESSION = `import { Session } from 'node:inspector'; const session = new Session(); session.connect();`;

for (const [name, node] of [
  ['this Node', process.execPath],
  ['the newest Node', findRuntime('newest-node')],
]) {
  (node ? describe : describe.skip)(`looking up values on ${name}`, () => {
    const lucid = ({ run, bin }, flags = [], env = {}) => run(node, [...flags, bin, ...LUCID, 'a.js'], env);
    /** The ranges of app.js that never ran, from V8's coverage. */
    const uncovered = (scripts) =>
      scripts
        .find(({ url }) => url.endsWith('/app.js'))
        .functions.flatMap(({ ranges }) => ranges.filter(({ count }) => count === 0))
        .map(({ startOffset, endOffset }) => APP.slice(startOffset, endOffset));

    it('keeps the coverage that c8 reads', async () => {
      const folder = withApp();
      const { stdout } = await lucid(folder, [], { NODE_V8_COVERAGE: 'coverage' });
      const [file] = fs.readdirSync(folder.path('coverage'));
      expect(stdout).to.match(VALUES);
      expect(uncovered(folder.json(`coverage/${file}`).result)).to.deep.equal(['return -1;', '() => 0']);
    });

    it("keeps the coverage of a user's session", async () => {
      const folder = withApp(
        '',
        `import fs from 'node:fs';
        after(() => session.post('Profiler.takePreciseCoverage', (_, { result }) => fs.writeFileSync('taken.json', JSON.stringify(result))));`,
      );
      folder.write({
        'start.js': `${SESSION} globalThis.session = session; session.post('Profiler.enable');
          session.post('Profiler.startPreciseCoverage', { callCount: true, detailed: true });`,
      });
      const { stdout } = await lucid(folder, ['--import', './start.js'], { NODE_V8_COVERAGE: '' });
      expect(stdout).to.match(VALUES);
      expect(uncovered(folder.json('taken.json'))).to.deep.equal(['return -1;', '() => 0']);
    });

    it("does not pause a user's debugger", async () => {
      const listening = `${SESSION} let pauses = 0; session.post('Debugger.enable');
        session.on('Debugger.paused', () => pauses++); after(() => console.log('pauses:', pauses));`;
      const { stdout } = await lucid(withApp(listening));
      expect(stdout).to.include('pauses: 1\n').and.include('expected false to be true');
    });

    it('works under --inspect, and stops at no debugger statement', async () => {
      const { stdout, stderr, code } = await lucid(withApp(), ['--inspect=127.0.0.1:0'], {
        NODE_V8_COVERAGE: '',
      });
      expect(stdout).to.match(VALUES);
      expect(stderr).to.not.include('attached');
      expect(code).to.equal(1);
    });
  });
}

describe('looking up values', () => {
  it('leaves the report as it is where there is no inspector', async () => {
    const broken =
      "import inspector from 'node:inspector'; inspector.Session = class { connect() { throw new Error('none'); } };";
    const { stdout, stderr } = await withApp(broken).lucid(['a.js']);
    expect(stdout).to.include('expected false to be true').and.not.match(VALUES);
    expect(stderr).to.equal('');
  });

  it('never starts the debugger for a test that catches its failures', async () => {
    const text = spec(`import nodeAssert from 'node:assert';
      const poll = async (check) => { for (;;) try { return await check(); } catch (error) { if (!error.stack) throw error; } };
      it('polls', () => { for (let n = 0; n < 500; n++) try { expect(n > 498).to.be.true; } catch {} });
      it('polls through a function', () => { let n = 0; return poll(async () => { await n; nodeAssert(++n > 498); }); });
      it('expects the error', () => { const n = 1; expect(() => expect(n > 2).to.be.true).to.throw(); });
      after(() => console.log('loaded:', process.moduleLoadList.includes('NativeModule inspector')));`);
    const { stdout, code } = await project({ 'a.js': text }).lucid(['a.js']);
    expect(stdout).to.include('loaded: false');
    expect(code).to.equal(0);
  });

  it('goes on after a test has polled', async () => {
    const text = spec(`import { limit, total } from './app.js';
      it('polls, then fails', () => {
        for (let n = 0; n < 600; n++) try { expect(n > 598).to.be.true; } catch {}
        expect(total < limit).to.be.true;
      });`);
    expect((await project({ 'app.js': APP, 'a.js': text }).lucid(['-t', '0', 'a.js'])).stdout).to.match(
      VALUES,
    );
  });

  it('leaves the errors of node:assert and sinon as they are', async () => {
    const text = `import assert from 'node:assert'; import sinon from 'sinon';
      it('prints', () => { for (const fail of [() => assert(1 > 2), () => assert.equal(1, 2), () => sinon.assert.called(sinon.spy())])
        try { fail(); } catch (error) { console.log('>', JSON.stringify([error.message, Object.entries(error)])); } });`;
    const folder = project({ 'a.js': text });
    const [ours, plain] = [await folder.lucid(['a.js']), await folder.mocha(['a.js'])].map(({ stdout }) =>
      stdout.match(/^> .*/gm),
    );
    expect(ours).to.have.lengthOf(3).and.deep.equal(plain);
  });

  const TYPED = `import { expect } from 'chai';
import { limit, total } from './app.cts';
const row: number = 0;
it('typed', () => {
  for (const row of [{ total }] as { total?: number }[])
    expect((row!.total as number) < limit).to.be.true;
});`;
  const TYPED_VALUES =
    /row!\.total +1247\n +limit +903\n\n +in this turn of the loop\n +row +\{ total: 1247 \}/g;

  it('uses the names in the source under tsx, in modules and in CommonJS', async () => {
    const folder = project({
      'app.cts': 'export const total: number = 1247, limit = 903;',
      'a.cts': TYPED,
      'b.mts': TYPED.replace('app.cts', 'app.js'),
      'app.js': APP,
    });
    // tsx compiles our files too, and their shifted offsets would spoil the coverage.
    const { stdout } = await folder.lucid(['a.cts', 'b.mts'], {
      NODE_OPTIONS: '--import=tsx',
      NODE_V8_COVERAGE: '',
    });
    expect(stdout.match(TYPED_VALUES), stdout).to.have.lengthOf(2);
  });

  it('follows the source maps of code that tsc compiled', async () => {
    const folder = project({
      'app.cts': 'export const total: number = 1247, limit = 903;',
      'a.cts': TYPED.replace('app.cts', 'app.cjs'),
    });
    await folder.node([
      join(ROOT, 'node_modules/typescript/bin/tsc'),
      ...'--noCheck --sourceMap --module commonjs --outDir out a.cts'.split(' '),
    ]);
    expect((await folder.lucid(['out/a.cjs'])).stdout.match(TYPED_VALUES)).to.have.lengthOf(1);
  });
});
