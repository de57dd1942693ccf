import { expect } from 'chai';
import { PARALLEL, project, spec } from '../support/project.js';

const TALKERS = spec(`import sinon from 'sinon';
  const say = (text) => console.log(text.toUpperCase());
  describe('talk', () => {
    beforeEach(function () { say('before ' + this.currentTest.title); });
    it('passes', () => { say('quiet'); setTimeout(say, 1, 'late'); });
    it('fails', async () => {
      await new Promise((wake) => setTimeout(wake, 20));
      process.stderr.write(Buffer.from('É'.repeat(2)).subarray(0, 3));
      process.stderr.write(Buffer.from('É\\n').subarray(1));
      const stub = sinon.stub(process.stdout, 'write');
      say('stubbed');
      stub.restore();
      expect(stub.callCount).to.equal(0);
    });
  });
  describe('flood', () => it('floods', () => { for (let n = 0; n < 60_000; n++) say('line ' + n); throw new Error('no'); }));`);

const afterTotals = (text) => text.slice(text.search(/\d+ failing/));

describe('what a test prints', () => {
  it('passes through, and stands with its failure in every output', async () => {
    const talkers = project({ 'a.js': TALKERS });
    const { stdout } = await talkers.lucid([
      ...PARALLEL,
      '-O',
      'junit=r.xml,html=r.html,values=false',
      'a.js',
    ]);
    expect(stdout).to.include('QUIET').and.include('LINE 0\n').and.include('expected 1 to equal 0');
    for (const output of [afterTotals(stdout), talkers.read('r.xml'), talkers.read('r.html')]) {
      expect(output)
        .to.match(/BEFORE FAILS\n +ÉÉ[\n<]/)
        .and.include('LINE 59999');
      expect(output).not.to.match(/QUIET|LATE|STUBBED|LINE 59979/);
    }
  });

  it('is shown only with a failure under logs=failed, and never under logs=untouched', async () => {
    const [failed, untouched] = await Promise.all(
      ['failed', 'untouched'].map((mode) =>
        project({ 'a.js': TALKERS }).lucid(['-O', `logs=${mode}`, 'a.js']),
      ),
    );
    expect(failed.stdout + failed.stderr)
      .to.include('BEFORE FAILS')
      .and.not.match(/QUIET|BEFORE PASSES|LINE 0\n/);
    expect(afterTotals(untouched.stdout)).not.to.include('printed by');
  });

  it('is not lost to a crash under logs=failed', async () => {
    const body =
      "it('x', () => { for (let n = 0; n < 60_000; n++) console.log('line', n); process.exit(2); });";
    const { stdout } = await project({ 'a.js': body }).lucid(['-O', 'logs=failed', 'a.js']);
    expect(stdout.match(/^line \d+$/gm)).to.have.lengthOf(60_000);
  });
});
