import { expect } from 'chai';
import { expectGolden, readable } from '../support/golden.js';
import { LUCID, project, spec } from '../support/project.js';

const SPEC = spec(`describe('outer', () => {
  it('passes', () => { expect(1).to.be.ok; });
  it('talks', () => { console.log('a line'); process.stdout.write('half a line'); expect(1).to.be.ok; });
  it('is empty', () => { console.log(); });
  it('is pending');
  describe('inner', () => {
    it('fails', () => { expect(() => { throw new RangeError('a long message, '.repeat(6)); }).to.throw(TypeError, 'a matcher that is long too'); });
  });
});`);

/** Node's own terminal stream, on a pipe. */
const TERMINAL = `import tty from 'node:tty';
  Object.assign(process.stdout, { isTTY: true, columns: 80, hasColors: () => false });
  tty.isatty = () => true;`;

describe('views', () => {
  for (const view of ['spec', 'dots', 'failures']) {
    it(`${view} keeps the tests' own output whole`, async () => {
      expectGolden(
        `view-${view}.txt`,
        readable((await project({ 'a.js': SPEC }).lucid(['-O', `view=${view}`, 'a.js'])).stdout),
      );
    });
  }

  it('failures draws a bar on a terminal, clears it for output, and fits 80 columns', async () => {
    const args = ['--require', './terminal.js', ...LUCID, '-O', 'view=failures', 'a.js'];
    const { stdout } = await project({ 'a.js': SPEC, 'terminal.js': TERMINAL }).mocha(args);
    expect(stdout)
      .to.include('░ 1/5  1 passing\r\x1B[2Ka line\nhalf a line\n')
      .and.include('█ 5/5  3 passing  1 failing');
    // A command stays on one line, so that it can be copied.
    const lines = stdout.split('\n').map((line) => line.split('\x1B[2K').at(-1));
    expect(lines.filter((line) => line.length > 80 && !line.includes(': npx '))).to.deep.equal([]);
  });

  it('keeps the order of output in a long run, whose lines are written in batches', async () => {
    const body =
      'for (let n = 0; n < 2500; n++) it(`t${n}`, () => { if (n % 700 === 1) console.log(`in ${n}`); if (n === 2400) process.exit(3); expect(n).to.exist; });';
    const { stdout } = await project({ 'a.js': spec(body) }).lucid(['a.js']);
    expect(stdout).to.match(/t1400 .*\nin 1401\n.*t1401 [^]*t2399 .*\n\n +2400 passing/);
  });

  it('marks slow tests', async () => {
    const body = "it('slow', function (done) { this.slow(10); expect(1).to.be.ok; setTimeout(done, 30); });";
    expect((await project({ 'a.js': spec(body) }).lucid(['a.js'])).stdout).to.match(
      /✔ slow \(1 assertion\) \(\d+ms\)/,
    );
  });
});
