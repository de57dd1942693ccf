import { expect } from 'chai';
import { expectGolden, readable } from '../support/golden.js';
import { HOOKS, PARALLEL, project, spec } from '../support/project.js';

const SLIPS = spec(`it('empty', () => {});
it('dangles', () => { expect(1).to.be.ok; expect(1).to.equal; });
it('is late', () => { expect(1).to.be.ok; setTimeout(() => expect(2).to.be.ok, 5); });
it('swallows', () => { try { expect.fail('eaten'); } catch {} });
let tries = 0;
it('is flaky', function (done) { this.retries(1); expect(++tries).to.equal(2); setTimeout(done, 30); });
`);

const failedIn = ({ stdout }) => JSON.parse(stdout).failures.map(({ title }) => title);

describe('warnings', () => {
  it('name the line and the fix, and change no verdict', async () => {
    const { stdout, code, test } = await project({ 'a.js': SLIPS }).lucid(['a.js']);
    expectGolden('warnings.txt', readable(stdout));
    expect(code).to.equal(0);
    expect(test('is flaky').retries[0].message).to.equal('expected 1 to equal 2');
  });

  for (const [mode, flags] of Object.entries({ serially: [], 'in parallel': PARALLEL })) {
    it(`fail under strict with another reporter, ${mode}`, async () => {
      const run = await project({ 'a.js': SLIPS }).mocha([
        ...HOOKS,
        ...flags,
        '-R',
        'json',
        '-O',
        'strict=true',
        'a.js',
      ]);
      expect(failedIn(run)).to.have.members(['empty', 'dangles', 'is late', 'swallows']);
      expect(run.code).to.equal(4);
    });
  }

  it('each have a level of their own', async () => {
    const env = {
      LUCID_STRICT: 'yes',
      LUCID_NO_ASSERTIONS: 'off',
      LUCID_LATE: 'off',
      LUCID_DANGLING: 'warn',
      LUCID_FLAKY: 'fail',
    };
    expect(
      failedIn(await project({ 'a.js': SLIPS }).mocha([...HOOKS, '-R', 'json', 'a.js'], env)),
    ).to.deep.equal(['swallows', 'is flaky']);
  });

  it('charge an assertion after the last test to its owner', async () => {
    const late = project({
      'a.js': spec("it('x', () => { expect(1).to.be.ok; setTimeout(() => expect(2).to.be.ok, 200); });"),
    });
    const { stdout, code, test } = await late.lucid(['a.js']);
    expect(stdout).to.match(/1 passing[^]*⚠ late.*\n +a\.js:2 +x/);
    expect([code, test('x').warnings[0].kind]).to.deep.equal([0, 'late']);
    const strict = await late.lucid(['-O', 'strict=1', 'a.js']);
    expect(strict.code).to.equal(1);
    expect(strict.report.incomplete).to.match(/^late at a\.js:2:\d+: "x"$/);
    expect((await late.lucid(['-O', 'strict=1', '--pass-on-failing-test-suite', 'a.js'])).code).to.equal(0);
  });

  it('name the owner of a late failure that Mocha blames on a bystander', async () => {
    const body = `let release;
      const later = (action) => void new Promise((resolve) => (release = resolve)).then(() => setTimeout(action));
      it('owner', () => later(() => expect(1).to.equal(2)));
      it('bystander', (done) => { release(); });
      it('thrower', () => later(() => { throw new Error('boom'); }));
      it('second bystander', (done) => { release(); });`;
    const { stdout } = await project({ 'a.js': spec(body) }).lucid(['a.js']);
    expect(stdout).to.match(
      /1\) bystander\n\n[^]*already ended: owner[^]*2\) second bystander[^]*already ended: thrower/,
    );
  });

  it('find a dangling chain late in a long run too, in the spec or in a helper', async () => {
    const body = `import { helper } from './helper.js'; chai.should();
      beforeEach(() => expect.hasAssertions());
      const after600 = (title, test) => { it('many', () => { for (let n = 0; n < 600; n++) expect(n).to.exist; }); it(title, test); };
      after600('sound', () => { expect(1).to.be.ok; });
      after600('method', () => { expect(1).to.be.ok;
        expect(1).to.be.above; });
      after600('should', () => { expect(1).to.be.ok; [].should.have.length; });
      after600('helper', () => { expect(1).to.be.ok; helper(); });`;
    const cutShort = `it('many', () => { for (let n = 0; n < 600; n++) expect(n).to.exist; });
      it('cut short', () => { expect(1).to.be.ok; try { expect(1).to.equal(JSON.parse('')); } catch {} });`;
    const files = {
      'a.js': spec(body),
      'helper.js': spec('export function helper() { expect(1 === 2); }'),
      'b.js': spec(cutShort),
    };
    const { report } = await project(files).lucid(['a.js', 'b.js']);
    const places = report.tests.flatMap(({ titlePath, warnings }) =>
      warnings.map(({ location }) => `${titlePath[0]} ${location.file}:${location.line}`),
    );
    expect(places).to.deep.equal(['method a.js:7', 'should a.js:8', 'helper helper.js:2']);
  });

  it('list ten of a kind, and save all', async () => {
    const { stdout, report } = await project({
      'a.js': spec('for (let n = 0; n < 13; n++) it(`t${n}`, () => {});'),
    }).lucid(['a.js']);
    expect(stdout.match(/a\.js:2 +t\d+/g)).to.have.lengthOf(10);
    expect(stdout).to.include('… and 3 more');
    expect(report.tests.flatMap(({ warnings }) => warnings)).to.have.lengthOf(13);
  });

  it('show a late assertion that failed where Mocha does not', async () => {
    const body = "it('x', (done) => { expect(1).to.be.ok; done(); expect(41 * 41).to.equal(2); });";
    const { test, code } = await project({ 'a.js': spec(body) }).lucid(['a.js']);
    expect([code, ...test('x').warnings.map(({ detail }) => detail)]).to.deep.equal([
      0,
      'it failed: expected 1681 to equal 2',
    ]);
  });

  it('take no kept chain for a dangling one, however many there are', async () => {
    const body = `it('x', () => {
      Array.from({ length: 600 }, (_, n) => expect(n)).forEach((chain, n) => chain.to.equal(n));
      try { expect(1).to.equal(JSON.parse('{')); } catch {}
    });`;
    expect((await project({ 'a.js': spec(body) }).lucid(['a.js'])).test('x').warnings).to.deep.equal([]);
  });
});
