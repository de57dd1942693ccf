import fs from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { findRuntime } from '../../scripts/runtimes.js';
import { failureText } from '../../build/render/failure-layout.js';
import { expectGolden } from '../support/golden.js';
import { PARALLEL, project, ROOT } from '../support/project.js';

const ENV = { REGION: 'north', DEPLOY_TOKEN: 'SECRET-15', OTHER: 'SECRET-16' };

const explanationOf = ({ failure }) =>
  failureText({ ...failure, location: undefined, code: undefined, stack: [] });
const textOf = (tests) =>
  tests
    .filter(({ failure }) => failure)
    .map((test) => `# ${test.titlePath.at(-1)}\n\n${explanationOf(test)}\n\n`)
    .join('');

const fixtures = () => project().copy('test/fixtures/operands');
const SPECS = ['expressions', 'loops', 'libraries', 'secrets', 'truth'];

for (const [name, node] of [
  ['this Node', process.execPath],
  ['the newest Node', findRuntime('newest-node')],
]) {
  (node ? describe : describe.skip)(`the values behind a failure, in workers on ${name}`, () => {
    let tests;
    const of = (spec) => tests.filter(({ file }) => file === `${spec}.js`);
    const shown = (title) => explanationOf(of('truth').find(({ titlePath }) => titlePath[0] === title));

    before(async () => {
      const { run, bin, json } = fixtures();
      const flags = ['-r', 'mocha-lucid/hooks', '-R', 'mocha-lucid', '-O', 'json=report.json', '-t', '0'];
      await run(node, [bin, ...flags, ...PARALLEL, ...SPECS.map((spec) => `${spec}.js`)], ENV);
      ({ tests } = json('report.json'));
    });

    for (const spec of ['expressions', 'loops', 'libraries', 'secrets']) {
      it(`explains ${spec}`, () => expectGolden(`operands-${spec}.txt`, textOf(of(spec))));
    }

    it('prints no secret', () => {
      expect(of('secrets')).to.have.length.above(15);
      expect(textOf(tests)).to.not.include('SECRET');
    });

    it('runs no effect twice, and no tick early', () => {
      const passed = of('truth').filter(({ state }) => state === 'passed');
      expect(passed.map(({ titlePath }) => titlePath[0])).to.deep.equal([
        'runs no tick early',
        'ran each effect once',
      ]);
    });

    it('shows the operands beside an effect, and no value that the effect changed', () => {
      for (const title of ['a call', 'a getter', 'an increment', 'an endless function'])
        expect(shown(title), title).to.match(/ to be true\n\n {2}floor {3}9917$/);
      for (const title of ['a field that a later call changes', 'a variable that a later call changes'])
        expect(shown(title), title).to.match(/^expected .* to be true$/);
      expect(shown('a list that the expected value empties')).to.equal('expected 2 to be above 3');
    });

    it('leaves out what reads a clock', () => {
      for (const title of ['a clock', 'a coarse clock', 'a new Date', 'a clock that was put aside'])
        expect(shown(title), title).to.match(/ to be true\n\n {2}total {3}1247$/);
    });

    it('shows nothing of an expression that now gives another result', () =>
      expect(shown('another result')).to.equal('level true: expected false to be true'));

    it('shows only true values of optimised code', () => {
      const truth = {
        'doubled + 1': 3999999,
        doubled: 3999998,
        'most - 3': 3999998,
        most: 4000001,
        n: 1999999,
      };
      const rows = Array.from(shown('optimised code').matchAll(/^ {2}(\S.*?) {3,}(.*)$/gm));
      expect(truth).to.include(Object.fromEntries(rows.map(([, label, value]) => [label, Number(value)])));
    });
  });
}

describe('the options for values', () => {
  it('leave the report as it was with values=false', async () => {
    const { stdout } = await fixtures().lucid(['-O', 'values=false', 'expressions.js', 'loops.js']);
    expect(stdout).to.include('expected false to be true');
    expect(stdout).to.not.match(/\b903\b|A-17' }\n|turn of|await missing/);
    expect(stdout).to.include('read as JSON');
  });

  const many = `import { expect } from 'chai'; import { label, orders } from './app.js';
    for (let n = 0; n < 10; n++) it('row ' + n, () => expect(n > orders.length).to.be.true);
    ${Array.from({ length: 27 }, (_, n) => `it('test ${n}', () => expect(${n} > orders.length).to.be.true);`).join('\n')}
    it('throws', () => ['Oslo', null].forEach((city) => label({ id: 'C-7', address: city && { city }, token: 'SECRET' }, '#')));
    it('catches', () => { for (let n = 0; n < 3000; n++) try { label({}); } catch {} });`;

  it('say where the budget has run out', async () => {
    const { report } = await fixtures().write({ 'many.js': many }).lucid(['-t', '0', 'many.js']);
    const kinds = report.tests
      .slice(0, 38)
      .map((test) => /orders\.length +30|same stack|of a run|C-7|$/.exec(explanationOf(test))[0].slice(0, 8));
    const times = (count, kind) => Array(count).fill(kind);
    expect(kinds).to.deep.equal([
      ...times(5, 'orders.l'),
      ...times(5, 'same sta'),
      ...times(25, 'orders.l'),
      'of a run',
      '',
      '',
    ]);
  });

  it('show more with trace=true', async () => {
    const { test } = await fixtures()
      .write({ 'many.js': many })
      .lucid(['-O', 'trace=true', '-t', '0', 'many.js']);
    const line =
      fs
        .readFileSync(join(ROOT, 'test/fixtures/operands/app.js'), 'utf8')
        .split('\n')
        .findIndex((text) => text.includes('address.city')) + 1;
    expect(explanationOf(test('test 26'))).to.match(/orders\.length +30/);
    expect(explanationOf(test('throws')).split('\n').slice(2)).to.deep.equal([
      'address is null',
      '',
      `where it was thrown, at app.js:${line}`,
      '  address    null',
      "  prefix     '#'",
      "  customer   { id: 'C-7', address: null, token: (hidden) }",
    ]);
    expect(test('catches').state).to.equal('passed');
  });
});
