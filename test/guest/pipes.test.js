import { expect } from 'chai';
import { LUCID, project } from '../support/project.js';

const FLOOD = `import fs from 'node:fs';
  it('floods', () => { for (let n = 0; n < 2000; n++) console.log('é'.repeat(500), n); });
  it('fails', () => { console.log('mine'); throw new Error('no'); });`;

/** Runs a spec whose reader takes nothing until a test has made the file `go`. A write that blocks would hang. */
function behindFullPipe(text) {
  const slow = project({ 'a.js': text });
  const script = '"$@" | (until [ -f go ]; do sleep 0.05; done; cat)';
  return slow.run('sh', ['-c', script, 'sh', process.execPath, slow.bin, ...LUCID, 'a.js']);
}

describe('a full pipe', () => {
  for (const [ending, last] of [
    ['the run ends', ''],
    ['a test exits', 'process.exit(3);'],
    ['a signal comes', "process.kill(process.pid, 'SIGTERM'); return new Promise(() => {});"],
  ]) {
    it(`holds up no test, and loses nothing when ${ending}`, async () => {
      const { stdout } = await behindFullPipe(
        `${FLOOD} it('ends', () => { fs.writeFileSync('go', ''); ${last} });`,
      );
      const numbers = Array.from(stdout.matchAll(/^é{500} (\d+)$/gm), ([, number]) => Number(number));
      expect(numbers).to.deep.equal([...Array(2000).keys()]);
      expect(stdout).to.match(/1 failing[^]*printed by this test\n +mine\n\n/);
    });
  }
});

describe('an error on the standard output', () => {
  it('that a test emits reaches its handler, and ends nothing', async () => {
    const text = `for (const code of ['EIO', 'EPIPE']) it(code, (done) => {
      process.stdout.once('error', () => done()).emit('error', Object.assign(new Error('made up'), { code }));
    });`;
    expect((await project({ 'a.js': text }).lucid(['a.js'])).stdout).to.include('2 passing');
  });
});
