import { expect } from 'chai';
import { project, spec } from '../support/project.js';

const kindsOf = ({ tests }) =>
  Object.fromEntries(
    tests.map(({ titlePath, warnings }) => [titlePath[0], warnings.map(({ kind }) => kind)]),
  );

describe("a plugin's own thenable", () => {
  const body = `const turn = () => new Promise((resolve) => setTimeout(resolve, 5));
    // Like Hardhat's matchers, these never call Chai's assert.
    Assertion.addProperty('settled', function () {
      const end = turn();
      Object.assign(this, { then: end.then.bind(end), catch: end.catch.bind(end) });
      return this;
    });
    Assertion.addMethod('soon', async () => void (await turn()));
    it('awaited', async () => void (await expect(1).to.be.settled));
    it('returned', () => expect(1).to.be.settled);
    it('caught', () => expect(1).to.be.settled.catch(() => {}));
    it('async, awaited', async () => void (await expect(1).soon()));
    it('forgotten', async () => { expect(1).to.be.ok; expect(1).to.be.settled; await turn(); await turn(); });
    it('async, forgotten', () => { expect(1).to.be.ok; expect(1).soon(); });`;

  it('is late if nobody waits for it, and fails under strict', async () => {
    const folder = project({ 'a.js': spec(body) });
    const { report } = await folder.lucid(['a.js']);
    expect(kindsOf(report)).to.deep.equal({
      awaited: [],
      returned: [],
      caught: [],
      'async, awaited': [],
      forgotten: ['late'],
      'async, forgotten': ['late'],
    });
    expect(report.tests[4].warnings[0].location.line).to.equal(14);
    expect((await folder.lucid(['-O', 'strict=true', 'a.js'])).code).to.equal(2);
  });
});

describe('the list of warnings', () => {
  it('has each test once for a kind', async () => {
    const many = Array.from({ length: 12 }, () => 'expect(1).to.equal(1);').join('\n');
    const body = `it('chatty', () => { expect(1).to.be.ok; setTimeout(() => {\n${many}\n}, 1); });
      it('quiet', () => { expect(1).to.be.ok; setTimeout(() => expect(2).to.equal(2), 5); });
      it('waits', (done) => { expect(1).to.be.ok; setTimeout(done, 50); });`;
    const { stdout } = await project({ 'a.js': spec(body) }).lucid(['a.js']);
    expect(stdout).to.match(/a\.js:3 {2}chatty \(and 11 more in it\)\n +a\.js:16 {2}quiet\n/);
  });
});

describe("under a project's own Error.prepareStackTrace, warnings keep their lines", () => {
  for (const format of ['(error) => String(error)', '(error, calls) => error.message.length + calls']) {
    it(format, async () => {
      const body = `Error.prepareStackTrace = ${format};
        it('dangles', () => { expect(1).to.be.ok;\n expect(1 === 2); });
        it('swallows', () => { expect(1).to.be.ok;\n try { expect(1).to.equal(2); } catch {} });`;
      const { report } = await project({ 'a.js': spec(body) }).lucid(['a.js']);
      const found = report.tests.flatMap(({ warnings }) => warnings);
      expect(found.map(({ kind, location }) => `${kind} ${location.line}`)).to.deep.equal([
        'dangling 4',
        'swallowed 6',
      ]);
    });
  }
});

describe('a run that can count nothing', () => {
  it('says that the hooks are missing', async () => {
    const { stderr } = await project({ 'a.js': "it('idle', () => {});" }).mocha([
      '-R',
      'mocha-lucid',
      '-O',
      'strict=true',
      'a.js',
    ]);
    expect(stderr).to.include('without the hooks, nothing is counted, and strict checks nothing');
  });

  it('names a bundle that holds its own Chai', async () => {
    const folder = project();
    const chai = folder.read('../node_modules/chai/index.js');
    folder.write({ 'out.js': `${chai}\nit('x', () => expect(1).to.equal(1));` });
    expect((await folder.lucid(['out.js'])).stderr).to.include('out.js holds its own Chai');
  });
});
