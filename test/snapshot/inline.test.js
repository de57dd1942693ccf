import fs from 'node:fs';
import vm from 'node:vm';
import { expect } from 'chai';
import fc from 'fast-check';
import { literalOf, unindent } from '../../build/features/snapshots/inline/literal.js';
import { HOOKS, PARALLEL, project, ROOT } from '../support/project.js';
import { seeded } from '../support/values.js';
import { counts, snapSpec, withSpec } from './support.js';

const CI = { CI: '1' };
const UPDATE = { UPDATE: '1' };

const PIECES = [
  ...'`\\$\n\r\t\0 "é😀\u2028\uFEFF\x1B\x85',
  '${',
  '\r\n',
  '\n  ',
  '\uD800',
  '\\n',
  '\\u{',
  '*/',
  'a',
];
const texts = fc.array(fc.constantFrom(...PIECES), { maxLength: 8 }).map((pieces) => pieces.join(''));

describe('inline snapshots', () => {
  it('keep any text in their literal', () => {
    const layouts = fc.record({
      indent: fc.constantFrom('', '    ', '\t'),
      step: fc.constantFrom('  ', '\t'),
      lineEnd: fc.constantFrom('\n', '\r\n'),
    });
    fc.assert(
      fc.property(fc.oneof(texts, fc.string({ unit: 'binary' })), layouts, (text, layout) => {
        const value = vm.runInThisContext(Buffer.from(literalOf(text, layout)).toString());
        expect([value, unindent(value)]).to.include(text);
      }),
      seeded(2000),
    );
  });

  it('keep any text through a real spec, and notice a change to it', async () => {
    const values = fc.sample(texts, seeded(150));
    const shop = withSpec(`const values = ${JSON.stringify(values)};
      expect.addSnapshotSerializer({ test: Array.isArray, serialize: ([text]) => text + (process.env.MORE ?? '') });
      ${values.map((_value, n) => `it('${n}', () => { expect([values[${n}]]).to.matchInlineSnapshot(); });`).join('\n')}`);
    expect(counts(await shop.lucid(['a.js']))).to.deep.equal({ written: 150 });
    expect(counts(await shop.lucid(['a.js'], CI))).to.deep.equal({ matched: 150 });
    const { stdout } = await shop.mocha([...HOOKS, '-R', 'dot', 'a.js'], { MORE: '!' });
    expect(stdout).to.include('150 failing');
  });

  it('are written into each kind of call, and no other byte changes', async () => {
    // «a|b» is a before the run, and b after it.
    const body = `import { shared } from './shared.js';
it('x', () => {
  expect(1).to.matchInlineSnapshot(«|~1~»); expect('é😀').toMatchInlineSnapshot(«|~"é😀"~»).and.matchInlineSnapshot(«'0'|~"é😀"~»);
  expect({ a: [0] })
    .to.be.an('object')
    .and.matchInlineSnapshot(«|~
      {
        "a": [
          0,
        ],
      }
    ~»);
  expect(2).to.matchInlineSnapshot(/* ) */«|~2~»);
  expect(3).to.matchInlineSnapshot(«undefined|~3~», 'why');
  assert.matchInlineSnapshot((4)«|, ~4~», /* ) */);
  assert.matchInlineSnapshot(5, «"4"|~5~», 'why');
  for (const same of [6, 6]) expect(same).to.matchInlineSnapshot(«|~6~»);
  expect(() => expect(7).to.matchInlineSnapshot(«|~7~»)).not.to.throw();
  shared(8);
});
let tries = 0;
it('is retried', () => { expect(++tries).to.matchInlineSnapshot(«|~2~»); expect(tries).to.equal(2); }).retries(1);
after(() => { expect(9).to.matchInlineSnapshot(«|~9~»); });`;
    const files = {
      'a.js': snapSpec(body),
      'b.js': snapSpec("import { shared } from './shared.js'; it('y', () => shared(8));"),
      'shared.js':
        `\uFEFF${snapSpec('export function shared(n) {\n\texpect([n]).to.matchInlineSnapshot(«|~\n\t\t[\n\t\t  8,\n\t\t]\n\t~»);\n}')}`.replaceAll(
          '\n',
          '\r\n',
        ),
    };
    const side = (which) =>
      Object.fromEntries(
        Object.entries(files).map(([name, text]) => [
          name,
          text.replace(/«(.*?)\|([^]*?)»/g, which).replaceAll('~', '`'),
        ]),
      );
    const shop = project(side('$1'));
    expect(counts(await shop.lucid([...PARALLEL, 'a.js', 'b.js'], UPDATE))).to.deep.equal({
      written: 11,
      updated: 2,
    });
    for (const [name, text] of Object.entries(side('$2'))) expect(shop.read(name)).to.equal(text);
    expect(counts(await shop.lucid(['a.js', 'b.js'], CI))).to.deep.equal({ matched: 15 });
  });

  it('fail where they differ or CI has none, and match what Jest and Vitest wrote', async () => {
    const shop = withSpec(`it('differs', () => { expect(['new']).to.matchInlineSnapshot(\`
      [
        "old",
      ]
    \`); });
    it('is missing', () => { expect(1).to.matchInlineSnapshot(); });
    it('matches', () => {
      expect(['"']).toMatchInlineSnapshot(\`
Array [
  "\\\\"",
]
\`);
      expect('"').toMatchInlineSnapshot('"""');
      expect('a\\r\\nb').toMatchInlineSnapshot(\`
        "a
        b"
      \`);
      expect(() => expect({}).toMatchInlineSnapshot(1)).to.throw(TypeError, 'must be a string');
    });`);
    const before = shop.read('a.js');
    const { stdout, test } = await shop.lucid(['a.js'], CI);
    expect(stdout).to.include('snapshot at a.js:4').and.include('-   "new",').and.include('+   "old",');
    expect(test('differs').failure.updatable).to.equal(true);
    expect(test('is missing').failure.message).to.include('none is written on a CI server');
    expect([test('matches').state, shop.read('a.js')]).to.deep.equal(['passed', before]);
  });

  it('are refused where the call has two values or no certain place', async () => {
    const REASONS = {
      'for (const n of [1, 2]) expect(n).to.matchInlineSnapshot()': 'reached with two different values',
      'for (const n of [1, 2]) expect(n).to.matchInlineSnapshot(`1`)': 'reached with two different values',
      'const text = `1`; expect(2).to.matchInlineSnapshot(text)': 'not written out in this call',
      'expect(2).to.matchInlineSnapshot(`${1}`)': 'not written out in this call',
      'expect(2).to.matchInlineSnapshot(...[])': 'not written out in this call',
      'const check = assert.matchInlineSnapshot; check(2)': 'not called by its name',
      'return expect(Promise.resolve(2)).to.eventually.matchInlineSnapshot()': 'await the value first',
    };
    const tests = Object.keys(REASONS).map((code, n) => `it('${n}', () => { ${code}; });`);
    const shop = withSpec(
      `import promised from 'chai-as-promised'; chai.use(promised);\n${tests.join('\n')}`,
    );
    const before = shop.read('a.js');
    const { report, stderr } = await shop.lucid(['a.js'], UPDATE);
    for (const [n, reason] of Object.values(REASONS).entries()) {
      expect(report.tests[n].failure.message).to.include(reason);
      expect(report.tests[n].failure.updatable).to.equal(false);
    }
    expect([shop.read('a.js'), stderr]).to.deep.equal([before, '']);
  });

  it('load no parser where they match, and nothing where there are none', async () => {
    const shop = withSpec(`import { createRequire } from 'node:module';
      const loaded = () => Object.keys(createRequire(import.meta.url).cache).join();
      it('x', () => {
        expect(1).to.matchSnapshot();
        expect(loaded()).not.to.include('inline-snapshots');
        expect(1).to.matchInlineSnapshot('1');
        expect(loaded()).to.include('inline-snapshots').and.not.match(/node_modules.acorn/);
      });`);
    const { code, stdout } = await shop.lucid(['a.js']);
    expect(code, stdout).to.equal(0);
  });

  it('are refused where two workers give one call two values', async () => {
    const shared = snapSpec('export const check = (n) => expect(n).to.matchInlineSnapshot();');
    const calling = (n) => `import { check } from './shared.js'; it('x', () => { check(${n}); });`;
    const shop = project({ 'a.js': calling(1), 'b.js': calling(2), 'shared.js': shared });
    const { code, stderr } = await shop.lucid([...PARALLEL, 'a.js', 'b.js']);
    expect([code, shop.read('shared.js')]).to.deep.equal([1, shared]);
    expect(stderr).to.include('shared.js:4: this call is reached with two different values');
  });

  it('leave alone a file that changes during the run, or that is not UTF-8', async () => {
    const editing = (hook, name) =>
      snapSpec(`import fs from 'node:fs';
      describe('${name}', () => { ${hook}(() => fs.appendFileSync('${name}', '// edited')); it('x', () => { expect(1).to.matchInlineSnapshot(); }); });`);
    const latin = Buffer.from(
      snapSpec("it('latin', () => { expect(1).to.matchInlineSnapshot(); }); // é"),
      'latin1',
    );
    const shop = project({
      'a.js': editing('before', 'a.js'),
      'b.js': editing('after', 'b.js'),
      'c.js': latin,
    });
    const { stdout, test } = await shop.lucid(['a.js', 'b.js', 'c.js']);
    expect(stdout).to.include('a.js changed during the run').and.include('b.js changed during the run');
    expect(shop.read('a.js')).to.equal(`${editing('before', 'a.js')}// edited`);
    expect(shop.read('b.js')).to.equal(`${editing('after', 'b.js')}// edited`);
    expect(test('latin').failure.message).to.include('line 4 is not valid UTF-8');
    expect(fs.readFileSync(shop.path('c.js'))).to.deep.equal(latin);
  });
});

describe('inline snapshots in compiled code', () => {
  const typed = (one, two) => `import { assert, expect, use } from 'chai';
import { snapshots } from 'mocha-lucid/chai';
interface Cart {
  total: number;
}
use(snapshots);
it('x', () => {
  const cart = <Cart>{ total: 1 }; expect(cart.total as number).to.matchInlineSnapshot(${one});
  assert
    .matchInlineSnapshot(cart.total! + 1${two});
});
// @ts-expect-error
export const wrong = () => expect(1).toMatchInlineSnapshot(1);
`;
  const [EMPTY, FILLED] = [typed('', ''), typed('`1`', ', `2`')];

  it('follow tsx', async () => {
    const shop = project({ 'a.ts': EMPTY });
    // tsx compiles our files too, and their shifted offsets would spoil the coverage.
    await shop.lucid(['a.ts'], { NODE_OPTIONS: '--import=tsx', NODE_V8_COVERAGE: '' });
    expect(shop.read('a.ts')).to.equal(FILLED);
  });

  it("pass a consumer's tsc, follow its maps, and refuse a stale build", async () => {
    const shop = project({ 'a.ts': EMPTY });
    const flags = '--strict --skipLibCheck --sourceMap --module nodenext --types mocha --outDir out a.ts';
    expect(await shop.run(`${ROOT}node_modules/.bin/tsc`, flags.split(' '))).to.include({
      stdout: '',
      code: 0,
    });
    await shop.lucid(['out/a.js']);
    expect(shop.read('a.ts')).to.equal(FILLED);
    expect((await shop.lucid(['out/a.js'])).stdout).to.include('newer than out/a.js: compile it again');
    fs.rmSync(shop.path('out/a.js.map'));
    expect((await shop.lucid(['out/a.js'])).stdout).to.include('its source map cannot be read');
  });

  it('refuse a loader that moves lines without a map', async () => {
    const text = `const chai = require('chai'); chai.use(require('mocha-lucid/chai').snapshots);
      it('x', () => { chai.expect(1).to.matchInlineSnapshot(); });
      it('y', () => { chai.expect(2).to.matchInlineSnapshot(); });`;
    const shop = project({
      'a.cjs': text,
      'loader.cjs': `require.extensions['.cjs'] = (module, file) =>
        module._compile((file.endsWith('/a.cjs') ? '// banner\\n' : '') + require('fs').readFileSync(file, 'utf8'), file);`,
    });
    const { test } = await shop.lucid(['-r', './loader.cjs', 'a.cjs']);
    expect(test('x').failure.message).to.include('a loader has changed the code');
    expect(shop.read('a.cjs')).to.equal(text);
  });
});
