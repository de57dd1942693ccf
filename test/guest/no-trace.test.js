import { expect } from 'chai';
import { project, spec } from '../support/project.js';

describe('the hooks leave no trace', () => {
  it('on promises, timers and errors', async () => {
    const marked = project({
      'a.js': spec(`import { inspect } from 'node:util';
      it('x', async () => {
        const promises = [Promise.resolve(1), Promise.resolve().then(() => 2), (async () => await 3)()];
        await Promise.all(promises);
        const timer = setTimeout(() => {}, 1);
        let error;
        try { expect(1).to.equal(2); } catch (thrown) { error = thrown; }
        expect(error).to.have.property('actual');
        console.error(inspect(promises), [...promises, timer, error].map((each) => Reflect.ownKeys(each).map(String)));
        console.error(['SIGINT', 'SIGTERM', 'uncaughtException', 'unhandledRejection'].map((name) => process.listenerCount(name)));
      });`),
    });
    const [plain, ours] = await Promise.all([marked.mocha(['a.js']), marked.lucid(['a.js'])]);
    expect(ours.stderr).to.include('Promise { 2 }').and.equal(plain.stderr);
  });

  it("on a project's AsyncLocalStorage, whenever it started", async () => {
    const files = {
      'setup.cjs':
        "globalThis.early = new (require('node:async_hooks').AsyncLocalStorage)(); early.run(0, () => {}); globalThis.Promise = Object.assign(function () {}, { resolve: () => ({}) }); require('mocha-lucid/hooks'); globalThis.Promise = (async () => {})().constructor;",
      'a.js': spec(`import { AsyncLocalStorage } from 'node:async_hooks';
      it('x', async () => {
        for (const storage of [globalThis.early ?? [], new AsyncLocalStorage()].flat())
          expect(await storage.run(7, async () => { await null; return storage.getStore(); })).to.equal(7);
      });`),
    };
    const runs = await Promise.all(
      [['-r', './setup.cjs'], []].map((flags) => project(files).lucid([...flags, 'a.js'])),
    );
    expect(runs.map(({ report }) => report.stats.passes)).to.deep.equal([1, 1]);
  });

  it('and keep the scope of callbacks, plans and long chains of promises', async () => {
    const body = `import { spawn } from 'node:child_process'; import fs from 'node:fs';
      let child, wake; const woken = new Promise((resolve) => (wake = resolve));
      const isClean = (code) => expect(code).to.equal(0);
      it('reads', () => { expect(1).to.be.ok; fs.readFile('a.js', () => setTimeout(() => wake(expect(1).to.be.ok))); });
      it('times out', async () => { await new Promise((go) => setTimeout(go, 5)); await woken; expect.assertions(9); }).timeout(1);
      it('starts', async () => { await woken; child = spawn('cat'); isClean(0); });
      it('stops', (done) => { child.on('exit', (code) => { isClean(code); done(); }); child.stdin.end(); });
      it('awaits', async () => { for (let n = 0; n < 50_000; n++) await n; isClean(0); });`;
    const { report } = await project({ 'a.js': spec(body) }).lucid(['a.js']);
    expect(
      report.tests.map(({ state, assertions, warnings }) =>
        [state, assertions, ...warnings.map(({ kind }) => kind)].join(' '),
      ),
    ).to.deep.equal(['passed 1 late', 'failed 0', 'passed 1', 'passed 1', 'passed 1']);
  });
});

describe("a test's stubs", () => {
  it('on process see no call of ours, and its events end nothing', async () => {
    const body = `import sinon from 'sinon';
      before(() => { for (const name of ['on', 'once', 'off']) sinon.stub(process, name); });
      after(() => sinon.restore());
      it('emits', () => { process.emit('exit', 0); });
      it('waits', async () => { await new Promise((wake) => setTimeout(wake, 150)); expect(process.on.callCount).to.equal(0); });
      it('throws', () => { throw { code: 42 }; });
      afterEach(function () { console.error(this.currentTest.err?.message ?? ''); });`;
    const stubbed = project({ 'a.js': spec(body) });
    const [plain, ours] = await Promise.all([stubbed.mocha(['a.js']), stubbed.lucid(['a.js'])]);
    expect(ours).to.include({ code: 1, stderr: plain.stderr });
    expect(ours.report).to.not.have.property('incomplete');
    expect(ours.stdout).to.include('{ code: 42 }');
  });

  it('disturb neither counts nor explanations', async () => {
    // mock-fs does not load on Node 26.
    const canMockFs = parseInt(process.versions.node) < 26;
    const stubs = {
      arrays:
        "for (const name of ['flatMap', 'findLast', 'lastIndexOf', 'toSorted', 'at']) sinon.stub(Array.prototype, name)",
      path: "for (const name of ['relative', 'resolve', 'join', 'dirname', 'isAbsolute']) sinon.stub(path, name)",
      JSON: "sinon.stub(JSON, 'stringify')",
      ...(canMockFs && {
        'a mock file system': "mock({}); if (fs.existsSync('a.js')) throw new Error('not mocked')",
      }),
    };
    const suites = Object.entries(stubs).map(
      ([name, stub]) => `describe('${name}', () => {
        beforeEach(() => { ${stub}; });
        afterEach(() => { sinon.restore(); mock?.restore(); });
        it('fails', () => { expect([1, 2, 3, 4]).to.eql([2, 3, 4]); });
        it('dangles', () => { expect(1).to.be.ok; expect(1).to.equal; });
      });`,
    );
    const head = `import fs from 'node:fs'; import path from 'node:path'; import sinon from 'sinon'; ${canMockFs ? "import mock from 'mock-fs'" : 'let mock'};\n`;
    // The mock comes first, so that all code loads while it is active.
    const { report, stderr } = await project({ 'a.js': spec(head + suites.toReversed().join('\n')) }).lucid([
      'a.js',
    ]);
    const seen = report.tests.map(({ failure, warnings }) =>
      failure
        ? [failure.explanation[1].kind, failure.location.file, Boolean(failure.code)]
        : [warnings[0].kind],
    );
    expect(seen).to.deep.equal(suites.flatMap(() => [['diff', 'a.js', true], ['dangling']]));
    expect(stderr).to.equal('');
  });

  it('on Error.prepareStackTrace and isTTY change no verdict', async () => {
    const body = `process.stdout.isTTY = true; Error.prepareStackTrace = (_error, frames) => frames;
      it('plans', () => { expect.assertions(2); expect(1).to.be.ok; });`;
    const { test, stdout } = await project({ 'a.js': spec(body) }).lucid(['a.js']);
    expect(test('plans').failure.location).to.include({ file: 'a.js', line: 3 });
    expect(stdout).to.include('\n  1 failing');
  });
});
