import { expect } from 'chai';
import { fixture, PARALLEL, project, ROOT, spec } from '../support/project.js';

const FILES = {
  'a.js': fixture('idle.js'),
  'lib/app.js': `import assert from 'node:assert';
    export async function audit() { throw new Error('disk full'); }
    export async function save() {}
    export function trim(text) { if (!text) throw new Error('empty'); return text.trim(); }
    export const guarded = (n) => assert.ok(n);
    export const list = () => [{ id: 1 }];
    export const broken = () => missing();`,
  'test/tools.js':
    "export function demand(holds) { if (!holds) throw new Error('no'); }\nexport const nothing = () => {};",
};

const resultOf = ({ titlePath, assertions, otherAssertions, warnings }) =>
  [
    `${titlePath.at(-1).split(' => ')[0]} => ${assertions}+${otherAssertions}`,
    ...warnings.map(({ kind }) => kind),
  ].join(' ');

const placesOf = ({ warnings = [] }) =>
  warnings.map(({ kind, location, detail }) => `${kind} ${location.file}:${location.line} ${detail}`);

describe('idle tests', () => {
  for (const [mode, flags] of Object.entries({ serially: [], 'in parallel': PARALLEL })) {
    it(`are told from honest ones, ${mode}`, async () => {
      const { report, code, stdout, test } = await project(FILES).lucid([...flags, 'a.js']);
      expect(report.tests.map(resultOf))
        .to.deep.equal(report.tests.map(({ titlePath }) => titlePath.at(-1)))
        .and.have.lengthOf(FILES['a.js'].match(/ => \d\+\d/g).length);
      expect([code, report.version, report.warnings]).to.deep.equal([0, 2, undefined]);
      const others = report.tests.reduce((sum, { otherAssertions }) => sum + otherAssertions, 1);
      expect(stdout)
        .to.include(`${report.stats.assertions + others} assertions`)
        .and.include('0+4 (4 assertions)');
      expect(placesOf(test('a rejection => 1+0 unhandled'))).to.deep.equal([
        'unhandled lib/app.js:2 disk full',
      ]);
      const [{ location }] = test('a loop over nothing => 0+0 no-assertions').warnings;
      expect(FILES['a.js'].split('\n')[location.line - 1]).to.include('the loop');
    });
  }

  it('fail at the level of their own option, and not under strict', async () => {
    const body = `import node from 'node:assert'; import sinon from 'sinon';
      const sandbox = sinon.createSandbox();
      it('sandbox', () => sandbox.assert.notCalled(sandbox.spy()));
      it('vacuous', () => void expect((async () => 1)()).to.exist);
      it('never-run', () => [expect(1).to.be.ok, it('inner', () => {})]);
      it('unhandled', () => [Promise.reject(new Error('no')), expect(1).to.be.ok]);
      it('swallowed', () => { expect(1).to.be.ok; try { node.fail(); } catch {} });
      it('waits', (done) => void process.nextTick(done));`;
    const idle = project({ 'a.js': spec(body) });
    const failedWith = async (options) =>
      (await idle.lucid(['-O', options, 'a.js'])).report.tests.flatMap(({ state, titlePath }) =>
        state === 'failed' ? titlePath : [],
      );
    expect(await failedWith('strict=true')).to.deep.equal(['waits']);
    expect(await failedWith('vacuous=fail,neverRun=fail,unhandled=fail')).to.deep.equal([
      'vacuous',
      'never-run',
      'unhandled',
    ]);
  });

  it('that never run are placed at their lines, also in the JUnit file of a run without tests', async () => {
    const idle = project({
      'only.js': spec("it('hidden', () => {});\r\n\r\n  it.only('shown', () => expect(1).to.be.ok);"),
      'late.js':
        "describe('a', async () => {\n  await new Promise(() => {});\n  it('behind', () => {});\n});",
    });
    const { report } = await idle.lucid(['only.js']);
    expect(report.warnings[0].location).to.deep.equal({ file: 'only.js', line: 4, column: 3 });
    await idle.lucid(['-O', 'junit=junit.xml', 'late.js']);
    expect(idle.read('junit.xml')).to.match(
      /<testsuite [^>]*tests="0"[^>]*>\s*<system-out>never-run: .*\(late\.js:3:3\)/,
    );
  });

  it('list a dangling line once, and without the no-assertions that it causes', async () => {
    const body =
      'const check = () => { expect(1); };\nfor (const n of [1, 2, 3]) it(`t${n}`, () => check());';
    const { stdout, test } = await project({ 'a.js': spec(body) }).lucid(['a.js']);
    expect(stdout)
      .to.match(/a\.js:2 {2}t1\n +and in 2 other tests\n +End it/)
      .and.not.include('no-assertions:');
    expect(test('t3').warnings.map(({ kind }) => kind)).to.deep.equal(['no-assertions', 'dangling']);
  });

  it('count only the calls of the project in a long run too', async () => {
    const body = `import node from 'node:assert'; import guard from 'guard';
      it('guarded', () => { for (let n = 0; n < 500; n++) guard(1); node.ok(1); });
      it('many', () => { for (let n = 0; n < 3000; n++) node.ok(1); });
      it('again', () => { node.ok(1); guard(1); });`;
    const guard = "const assert = require('assert'); module.exports = (n) => assert.ok(n);";
    const { report } = await project({ 'node_modules/guard/index.js': guard, 'a.js': body }).lucid(['a.js']);
    expect(report.tests.map(({ otherAssertions }) => otherAssertions)).to.deep.equal([1, 3000, 1]);
  });

  it('are not counted twice where the suite counts a library itself', async () => {
    const setup = `import { countAssertion } from 'mocha-lucid/hooks'; import sinon from 'sinon'; import supertest from 'supertest';
      sinon.assert.pass = () => countAssertion();
      const { expect } = supertest.Test.prototype;
      supertest.Test.prototype.expect = function (...args) { expect.call(this, () => countAssertion()); return expect.apply(this, args); };`;
    const body = `import express from 'express'; import sinon from 'sinon'; import request from 'supertest';
      it('x', async () => { expect.assertions(3); sinon.assert.notCalled(sinon.spy());
        await request(express()).get('/').expect(404).expect('Content-Type', /html/); });`;
    const { test } = await project({ 'setup.js': setup, 'a.js': spec(body) }).lucid([
      '-r',
      './setup.js',
      'a.js',
    ]);
    expect(test('x')).to.include({ state: 'passed', assertions: 3, otherAssertions: 0 });
  });
});

describe('warnings that belong to no test', () => {
  const library =
    "const { same } = require('alike');\nfor (let n = 0; n < 5; n++) it(`t${n}`, () => same(n, n));";
  const files = {
    'node_modules/alike/index.js': "exports.same = (a, b) => { if (a !== b) throw new Error('differs'); };",
    'a.cjs': library,
    'node_modules/akin/index.js': 'exports.same = () => {};',
    'b.cjs': library.replace('alike', 'akin'),
    'c.js':
      spec(`describe('shop', () => { before(() => void Promise.reject(new Error('closed'))); it('x', () => void expect(1).to.be.ok); });
      describe('slow', async () => { await new Promise((wake) => setTimeout(wake, 60_000).unref());
        it('lost', () => {}); });
      describe('quick', async () => { await null; it('in time', () => void expect(1).to.be.ok); });`),
    'd.js': spec("it('hidden', () => {});\nit.only('mine', () => void expect(1).to.be.ok);"),
  };

  it('come from workers, and reach each output after shards are merged', async () => {
    const run = project(files);
    const { report } = await run.lucid([...PARALLEL, 'a.cjs', 'b.cjs', 'c.js']);
    expect(report.version).to.equal(1);
    expect(report.tests.flatMap(placesOf)).to.deep.equal([]);
    expect(placesOf(report).map((place) => place.replace('b.cjs:2 akin', 'a.cjs:2 alike'))).to.have.members([
      'uncounted a.cjs:2 alike',
      'unhandled c.js:2 shop › "before all" hook: closed',
      'never-run c.js:4 "lost" stands behind an await in describe',
    ]);
    await run.lucid(['-O', 'json=only.json', 'd.js']);
    run.write({ 'report.json': JSON.stringify(report) });
    const args = [
      'report',
      'report.json',
      'only.json',
      '--junit',
      'junit.xml',
      '--html',
      'page.html',
      '--github',
    ];
    const { stdout, code } = await run.node([`${ROOT}dist/cli.js`, ...args]);
    expect(code).to.equal(0);
    expect(stdout)
      .to.match(/4 warnings[^]*d\.js:3 {2}\.only hides 1 test/)
      .and.include('::warning file=d.js,line=3');
    for (const name of ['junit.xml', 'page.html']) expect(run.read(name)).to.include('.only hides 1 test');
  });

  it('name no library where the tests call into several', async () => {
    const { report } = await project({
      ...files,
      'node_modules/loader/index.js': 'module.exports = () => ({ size: 1, verify() {} });',
      'node_modules/should/index.js':
        "Object.defineProperty(Object.prototype, 'should', { get: () => ({ equal() {} }) });",
      'e.cjs': `require('should'); const load = require('loader');
        it('loads', () => { load(); });
        it('verifies', () => { const shop = load(); shop.verify(); });
        it('checks', () => { load(); const shop = load(); shop.size.should.equal(1); });`,
    }).lucid(['e.cjs', 'a.cjs']);
    expect(placesOf(report)).to.deep.equal([
      'uncounted e.cjs:2 most tests of this spec have no counted assertion',
    ]);
  });

  it('fail the run at the level fail', async () => {
    for (const args of [['d.js'], [...PARALLEL, 'c.js']]) {
      const { code, report } = await project(files).lucid(['-O', 'neverRun=fail', ...args]);
      expect(code).to.equal(1);
      expect(report.incomplete).to.match(/^never-run at [cd]\.js/);
    }
  });
});
