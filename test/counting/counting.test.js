import { expect } from 'chai';
import { fixture, HOOKS, LUCID, PARALLEL, project, ROOT, spec } from '../support/project.js';

/** A title in the fixture ends in what the report must say: `=> state assertions [warnings]`. */
const resultOf = ({ state, assertions, warnings }) =>
  [state, assertions, ...new Set(warnings.map(({ kind }) => kind))].join(' ');

describe('counting', () => {
  for (const [mode, flags] of Object.entries({ serially: [], 'in parallel': PARALLEL })) {
    it(`gives each test its counts and warnings, ${mode}`, async () => {
      const { report } = await project({ 'a.js': fixture('counting.js') }).lucid([
        ...flags,
        '--check-leaks',
        'a.js',
      ]);
      const titles = report.tests.map(({ titlePath }) => titlePath.at(-1));
      expect(
        report.tests.map((test, index) => `${titles[index].split(' => ')[0]} => ${resultOf(test)}`),
      ).to.deep.equal(titles);
      expect(titles).to.have.lengthOf(
        fixture('counting.js').match(/ => (?:passed|failed|pending) \d/g).length,
      );
    });
  }

  it("agrees with chai-assertions-count's figure on generated chains", async () => {
    const chains = project({ 'chains.js': fixture('chains.js') });
    await chains.mocha(['chains.js'], { COUNT_WITH_PLUGIN: 'counts.json' });
    const { report } = await chains.lucid(['chains.js']);
    expect(report.tests.map(({ checks }) => checks))
      .to.deep.equal(chains.json('counts.json'))
      .and.have.lengthOf(200);
  });

  it('points an unmet plan at its line, fails that test once and goes on, under any reporter', async () => {
    const planned = project({
      'a.js': spec("it('x', () => {\nexpect.assertions(2); expect(1).to.be.ok; });\nit('y', () => {});"),
    });
    const { stats, failures } = JSON.parse((await planned.mocha([...HOOKS, '-R', 'json', 'a.js'])).stdout);
    expect(stats).to.include({ tests: 2, passes: 1, failures: 1 });
    expect(failures[0].err.stack).to.match(/expected 2 assertions, but 1 ran\n.*a\.js:3:/);
  });

  it('refuses a plan that is no count, or is outside a test', async () => {
    const body =
      "for (const n of [-1, 1.5, '2']) it(`${n}`, () => expect.assertions(n)); after(() => expect.hasAssertions());";
    const { report } = await project({ 'a.js': spec(body) }).lucid(['a.js']);
    expect([...report.tests, ...report.hookFailures].map(({ failure }) => failure.message)).to.deep.equal([
      ...['-1', '1.5', "'2'"].map(
        (given) => `expect.assertions() takes a whole number of 0 or more, not ${given}`,
      ),
      'expect.hasAssertions() must be called in a test or in a beforeEach hook',
    ]);
  });

  it('counts node:assert and should.fail(), and leaves their errors as they were', async () => {
    const body = `import fs from 'node:fs'; import node, { ok, rejects } from 'node:assert'; import strict from 'node:assert/strict';
      const should = (chai.default ?? chai).should();
      const slips = [() => node(0), () => ok(1 > 2), () => strict(''), () => strict.equal(1, '1'), () => node.throws(() => {}),
        () => rejects(async () => {}), () => strict.doesNotReject(Promise.reject(new Error('no'))), () => should.fail('no')];
      it('x', async () => {
        const errors = [];
        for (const slip of slips) try { await slip(); } catch (error) { errors.push([error.message, { ...error }, error.stack.match(/ at .*/)[0]]); }
        fs.writeFileSync('errors.json', JSON.stringify(errors));
      });`;
    const caught = project({
      'a.js': spec(body),
      'b.cjs': "const { equal } = require('assert'); it('y', () => [equal(1, 1), require('assert').ok(1)]);",
    });
    await caught.mocha(['a.js']);
    const plain = caught.json('errors.json');
    const { test } = await caught.lucid(['a.js', 'b.cjs']);
    expect(caught.json('errors.json')).to.deep.equal(plain).and.have.lengthOf(8);
    expect([test('x').otherAssertions, test('y').otherAssertions]).to.deep.equal([6, 1]);
  });

  it('counts a second copy of Chai after attach()', async () => {
    const body = `import { attach } from 'mocha-lucid/hooks';
      import * as other from '${ROOT}test/versions/mocha11/node_modules/chai/index.js?copy';
      attach(other);
      it('x', () => { expect(1).to.be.ok; other.expect(1).to.be.ok; other.assert.ok(1); expect(() => attach({})).to.throw(/Chai module/); });`;
    const { test } = await project({ 'a.js': spec(body) }).lucid(['a.js']);
    expect(test('x')).to.include({ state: 'passed', assertions: 4 });
  });

  it('counts and plans where a set-up file uses chai-assertions-count before the hooks load', async () => {
    const early = project({
      'setup.js': spec("import counter from 'chai-assertions-count'; (chai.default ?? chai).use(counter);"),
      'a.js': spec(`for (const planned of [1, 2]) it(\`\${planned}\`, () => {
        Assertion.resetAssertsCheck(); Assertion.expectAssertions(planned);
        expect(1).to.equal(1); Assertion.checkAssertionsCount();
      });`),
    });
    const { stdout } = await early.mocha(['-r', './setup.js', ...LUCID, 'a.js']);
    expect(stdout).to.match(/1 passing[^]*1 failing[^]*expected 2 checks, but 1 ran/);
  });

  it("counts through Chai's register files, and under replaced built-ins", async () => {
    const body = `const { prepareStackTrace } = Error;
      const caught = (action) => { try { action(); } catch (error) { return error; } };
      it('x', () => {
        const { findLast, splice } = Array.prototype;
        Object.assign(Array.prototype, { findLast: null, splice: null });
        Error.prepareStackTrace = (error, frames) => frames;
        const error = caught(() => expect(() => {}).to.throw());
        Object.assign(Array.prototype, { findLast, splice });
        Error.prepareStackTrace = prepareStackTrace;
        assert.match(error.message, /to throw an error/);
        error.should.have.property('stack');
      });`;
    const flags = ['expect', 'assert', 'should'].flatMap((name) => ['-r', `chai/register-${name}.js`]);
    const { test } = await project({ 'a.js': body }).lucid([...flags, 'a.js']);
    expect(test('x')).to.include({ state: 'passed', assertions: 3 });
  });

  it('says once that there is no Chai', async () => {
    const bare = project({ 'a.js': "it('x', () => {});", 'b.js': "it('y', () => {});" }, { bare: true });
    const { stderr, code, stdout } = await bare.mocha([...LUCID, ...PARALLEL, 'a.js', 'b.js']);
    expect(stderr).to.match(/^mocha-lucid: Chai was not found[^\n]*\n$/);
    expect(stdout).not.to.include('no-assertions');
    expect(code).to.equal(0);
  });

  it('leaves the errors that tests catch as they were', async () => {
    const body = `import fs from 'node:fs';
      const slips = [() => expect([1]).to.eql([2]), () => assert.equal(1, 2), () => expect(1).to.be.false, () => expect(() => {}).to.throw(), () => expect('a').to.include('b'), () => expect(1).to.be.tru];
      it('x', () => fs.writeFileSync('errors.json', JSON.stringify(slips.map((slip) => {
        try { slip(); } catch (error) { return [error.message, { ...error }, error.stack.split('\\n')[1]]; }
      }))));`;
    const caught = project({ 'a.js': spec(body) });
    await caught.mocha(['a.js']);
    const plain = caught.json('errors.json');
    await caught.lucid(['a.js']);
    expect(caught.json('errors.json')).to.deep.equal(plain);
  });
});
