import { expect } from 'chai';
import { HOOKS, PARALLEL, project, spec } from '../support/project.js';

const STRICT = ['-O', 'strict=true'];

const kindsIn = ({ tests, warnings = [] }) =>
  [...tests.flatMap((test) => test.warnings), ...warnings].map(({ kind }) => kind);

const titlesOf = ({ tests }, isWanted) => tests.filter(isWanted).map(({ titlePath }) => titlePath.at(-1));

describe('a real check that leaves no count', () => {
  const three = (call) => [1, 2, 3].map((n) => `it('t${n}', () => { ${call}; });`).join('\n');
  const files = {
    'early.js': "import 'node:assert'; import 'node:assert/strict';",
    'tools/near.cjs': `const { ok } = require('assert');
      exports.near = (a, b) => { ok(a - b < 1); return a; };
      exports.cases = (list) => { for (const n of list) it('case ' + n, () => { ok(n); }); };`,
    'tools/index.js': "export * from './same.js';",
    'tools/same.js': `import strict from 'node:assert/strict';
      export const that = (a) => ({ is(b) { strict(a === b); } });
      export class Page { shows(text) { if (!text) throw new Error('blank'); } }`,
    'tools/assert.cjs': "module.exports = require('assert');",
    'passed-on.cjs': `const holds = require('./tools/assert.cjs');\n${three('holds(1)')}`,
    'destructured.cjs': `const { equal } = require('assert');\n${three('equal(1, 1)')}`,
    'alias.cjs': `const assert = require('assert'), same = assert.equal;\n${three('same(1, 1)')}`,
    'compiled.cjs': `var __importDefault = (this && this.__importDefault) || ((mod) => ({ default: mod }));
      const assert_1 = __importDefault(require('assert'));\n${three('(0, assert_1.default)(1)')}`,
    'bare.js': `import assert from 'node:assert/strict';\n${three('assert(true)')}`,
    'named.js': `import { equal } from 'node:assert';\n${three('equal(1, 1)')}`,
    'namespace.js': `import * as assert from 'node:assert/strict';\n${three('assert.equal(1, 1)')}`,
    'helper.cjs': `const { near } = require('./tools/near.cjs');\n${three('const kept = near(1, 1)')}`,
    'harness.cjs': "require('./tools/near.cjs').cases([1, 2, 3]);",
    'fluent.js': `import { that } from './tools/index.js';\n${three('that(1).is(1)')}`,
    'class.js': `import { Page } from './tools/same.js'; let page;
      before(() => { page = new Page(); });\n${three("page.shows('a')")}`,
    'context.cjs': `before(function () { this.holds = (n) => { if (!n) throw new Error('no'); }; });
      it('x', function () { this.holds(1); });`,
    'plain.js': `import assert from 'node:assert'; import 'node:test';\n${three('assert.equal(1, 1)')}`,
  };
  const specs = Object.keys(files).filter((name) => !/^early|^tools/.test(name));

  for (const [name, flags] of Object.entries({ 'gets no warning': [], 'passes strict': STRICT })) {
    it(name, async () => {
      const run = project(files);
      const early = { NODE_OPTIONS: '--import ./early.js' };
      const results = await Promise.all([
        run.lucid([...flags, ...specs.slice(0, -1)], early),
        project(files).lucid([...flags, 'plain.js']),
      ]);
      expect(results.map(({ code, report }) => [code, report.tests.length, kindsIn(report)])).to.deep.equal([
        [0, 34, []],
        [0, 3, []],
      ]);
    });
  }
});

describe('an idle test', () => {
  const body = `import node from 'node:assert'; import 'node:test';
    it('checks', () => void expect(1).to.be.ok);
    it('has no error banner', () => { [].forEach(String); });
    it('comment', () => { /* look at err.actual */ try { expect(1).to.equal(2); } catch {} });
    it('table', () => { [{ actual: 1 }].forEach((e) => { try { expect(e.actual).to.equal(2); } catch {} }); });
    it('examines', () => { try { expect(1).to.equal(2); } catch (pollen) { node(pollen.actual); } });
    describe('checked', () => { afterEach(() => void expect(1).to.be.ok); it('by its hook', () => {}); });
    describe('tidied', () => { afterEach(() => {}); it('tidied up', () => {}); });
    describe('skipped', () => { afterEach(() => [].forEach((n) => expect(n).to.be.ok)); it('hook idles', () => {}); });`;
  const idle = ['has no error banner', 'comment', 'table', 'tidied up', 'hook idles'];

  it('is warned of, whatever its words', async () => {
    const { report } = await project({ 'a.js': spec(body) }).lucid(['a.js']);
    expect(titlesOf(report, ({ warnings }) => warnings.length > 0)).to.deep.equal(idle);
  });

  for (const [mode, flags] of Object.entries({ serially: [], 'in parallel': PARALLEL })) {
    it(`fails under strict, and then does not count as passing, ${mode}`, async () => {
      const { report } = await project({ 'a.js': spec(body) }).lucid([...flags, ...STRICT, 'a.js']);
      expect(titlesOf(report, ({ state }) => state === 'failed')).to.deep.equal(idle);
      expect(report.stats).to.include({ tests: 8, passes: 3, failures: 5 });
    });
  }

  it('is told from one that waits by what it does, and not by the names of its calls', async () => {
    const waiting = `import { EventEmitter, once as next } from 'node:events';
      const on = () => {}, once = on, reject = on;
      const bell = () => { const made = new EventEmitter(); setTimeout(() => made.emit('ring')); return made; };
      for (let n = 0; n < 8; n++) it('checks', () => void expect(n).to.exist);
      it('idle: words', () => { on(); once(); reject(); });
      it('idle: a pause', () => new Promise((wake) => setTimeout(wake, 1)));
      it('a promise', () => new Promise((wake) => bell().addListener('ring', wake)));
      it('a refusal', () => new Promise((yes, no) => setTimeout(() => (Date.now() ? yes() : no()))));
      it('an event', () => next(bell(), 'ring'));
      it('a rejection', () => Promise.resolve(1).then((n) => n || Promise.reject(new Error('no'))));`;
    const { report } = await project({ 'a.js': spec(waiting) }).lucid(['a.js']);
    expect(titlesOf(report, ({ warnings }) => warnings.length > 0)).to.deep.equal([
      'idle: words',
      'idle: a pause',
    ]);
  });
});

describe('tests among counted neighbours', () => {
  const files = {
    'tools/must.cjs': `exports.must = (value) => { if (!value) throw new Error('no'); return value; };`,
    'a.cjs': `const chai = require('chai'), { expect } = chai, sinon = require('sinon'), { must } = require('./tools/must.cjs');
      chai.Assertion.addProperty('emitted', () => {});
      chai.Assertion.addMethod('withArgs', () => {});
      for (let n = 0; n < 12; n++) it('passes', () => void expect(n).to.exist.and.withArgs());
      it('passes', (done) => done(Date.now() ? undefined : new Error('no')));
      describe('mocks', () => { let box; beforeEach(() => { box = sinon.createSandbox(); }); afterEach(() => box.verifyAndRestore());
        it('passes', () => { const api = { get() {} }; box.mock(api).expects('get'); api.get(); }); });
      it('passes no-assertions', () => { const kept = must(1); });
      it('passes no-assertions', () => { must(() => expect(1).to.be.ok); });
      it('fails no-assertions', () => { const rows = must([]); rows.forEach((row) => expect(row).to.be.ok); });
      it('passes dangling', () => { expect(1).to.exist.and.withArgs; expect(2).to.exist; });
      it('passes dangling', () => { expect(String).to.be.a('function').and.throw; });
      it('passes dangling', () => { expect('tea').to.be.a('string').and.include; });
      chai.Assertion.addChainableMethod('brewed', () => {}, function () { this.assert(true, 'cold'); });
      it('passes', () => { expect('tea').to.be.a('string').and.brewed; expect([1]).to.exist.and.have.length.above(0); });
      it('fails dangling', () => { expect(1).to.have.emitted.withArgs; });
      it('passes vacuous', () => { const load = async () => {}; chai.should().exist(load()); });
      it('passes never-run', () => { expect(1).to.exist; describe('inner', () => it('passes', () => void expect(1).to.exist)); });
      describe('hooks', () => { before(() => void describe('made in a hook', () => {})); it('passes', () => {
        const get = sinon.spy(Map.prototype, 'get');
        expect(1).to.be.ok;
        get.restore();
        expect(get.callCount).to.equal(0);
      }); });
      after(() => void describe('lost', () => {}));`,
    'b.cjs': `const { ok, equal } = require('assert');
      it('passes', () => { for (const check of [ok]) check(1); });
      it('passes', () => { (ok ?? equal)(1); });`,
    'setup.cjs': "const { ok } = require('assert'); globalThis.holds = (value) => ok(value);",
    'c.cjs': "it('passes', () => { holds(1); });",
  };
  const resultOf = ({ state, warnings }) =>
    [state === 'passed' ? 'passes' : 'fails', ...warnings.map(({ kind }) => kind)].join(' ');

  it('get the warnings and verdicts of strict that their titles say', async () => {
    const runs = [['a.cjs'], ['b.cjs'], ['-r', './setup.cjs', 'c.cjs']];
    const results = await Promise.all(runs.map((args) => project(files).lucid([...STRICT, ...args])));
    for (const { report } of results)
      expect(report.tests.map(resultOf)).to.deep.equal(titlesOf(report, Boolean)).and.not.be.empty;
    expect(results[0].report.warnings.map(({ detail }) => detail)).to.deep.equal([
      '"lost" is defined after the run began',
    ]);
  });

  it('are found in TypeScript, where a title is computed or stands twice', async () => {
    const body = `import assert from 'node:assert'; import { expect } from 'chai';
      for (const n of [1]) it(\`real \${n}\`, () => { const m: number = n; assert(m); });
      it('twin', () => { const unused: number = 1; });
      it('twin', () => { const two: number = 2; assert(two > 1); });`;
    const { report } = await project({ 'a.ts': body }, { stack: 'loaders' }).lucid([
      ...STRICT,
      '--node-option',
      'import=tsx',
      'a.ts',
    ]);
    expect(report.tests.map(resultOf)).to.deep.equal(['passes', 'fails no-assertions', 'passes']);
  });
});

describe('a green run without a suspect test', () => {
  it('loads no parser', async () => {
    const body = `import { createRequire } from 'node:module';
      const [one, other] = [{}, {}];
      it('x', async () => { expect(one).not.to.equal(other); expect(String).to.be.ok; });
      process.on('exit', () => console.log('parsers:', Object.keys(createRequire(import.meta.url).cache).filter((file) => file.includes('acorn')).length));`;
    expect((await project({ 'a.js': spec(body) }).lucid(['a.js'])).stdout).to.include('parsers: 0');
  });
});

describe('a failure that one warning shows', () => {
  const LATE = spec(`const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
    it('late', () => { expect(1).to.equal(1); sleep(1).then(() => expect(3).to.equal(4)); });
    it('swallows', async () => { expect(1).to.equal(1); (async () => expect(5).to.equal(6))(); await sleep(5); gc(); });
    it('collects', async () => { await sleep(5); gc(); await sleep(5); expect(1).to.equal(1); });`);

  it('is not also unhandled once its error has been collected', async () => {
    const { report, code } = await project({ 'a.js': LATE }).lucid([
      '--expose-gc',
      '-O',
      'unhandled=fail',
      'a.js',
    ]);
    expect([code, kindsIn(report)]).to.deep.equal([0, ['late', 'swallowed']]);
  });

  it('leaves the plan of TAP true where it fails a test that had passed', async () => {
    const { stdout } = await project({ 'a.js': LATE }).mocha([...HOOKS, '--expose-gc', '-R', 'tap', 'a.js'], {
      LUCID_STRICT: 'true',
    });
    expect([stdout.match(/^(?:not )?ok /gm).length, /^1\.\.(\d+)/m.exec(stdout)[1]]).to.deep.equal([4, '4']);
  });
});
