import fs from 'node:fs';
import { expect } from 'chai';
import { writeFile } from '../../build/platform/write-file.js';
import { snapSpec } from '../snapshot/support.js';
import { LUCID, PARALLEL, project, ROOT } from '../support/project.js';

const inShell = (shop, script, args, env) =>
  shop.run('bash', ['-c', script, 'bash', process.execPath, shop.bin, ...LUCID, ...args], env);

/** A script that replaces functions of `fs` before our module loads. */
const script = (setUp, module, body) => `import fs from 'node:fs'; const real = { ...fs }; ${setUp}
  const { writeFile, withLock } = await import(${JSON.stringify(`${ROOT}build/platform/${module}.js`)}); ${body}`;

describe('writing a file', () => {
  it('keeps links, hard links and modes, and removes only an abandoned draft', () => {
    const [dead, live] = ['.real.mocha-lucid-draft-1-1', '.real.mocha-lucid-draft-2-2'];
    const { path, read, folder } = project({ real: 'old', first: 'old and long', [dead]: '', [live]: '' });
    fs.utimesSync(path(dead), 0, 0);
    fs.chmodSync(path('real'), 0o767);
    fs.symlinkSync('real', path('link'));
    fs.symlinkSync('new/file', path('dangling'));
    fs.linkSync(path('first'), path('second'));
    for (const name of ['link', 'dangling', 'second']) writeFile(path(name), ['to ', name]);
    expect(['real', 'new/file', 'first'].map(read)).to.deep.equal(['to link', 'to dangling', 'to second']);
    expect(fs.statSync(path('real')).mode & 0o777).to.equal(0o767);
    expect(fs.readdirSync(folder).filter((name) => name.includes('draft'))).to.deep.equal([live]);
  });

  it('goes on after a short write, and repeats a rename that is refused', async () => {
    const setUp = `let refusals = 3;
      fs.writeSync = (descriptor, bytes, at) => real.writeSync(descriptor, bytes, at, 1);
      fs.renameSync = (...paths) => { if (refusals-- > 0) throw { code: 'EPERM' }; real.renameSync(...paths); };`;
    const shop = project({ 'a.js': script(setUp, 'write-file', "writeFile('out', 'café');") });
    await shop.node(['a.js']);
    expect(shop.read('out')).to.equal('café');
  });

  for (const mode of [[], PARALLEL]) {
    it(`leaves each file whole and fails the run on a full disk ${mode.join(' ')}`, async () => {
      const files = {
        'a.js': snapSpec(`snap('new', 1); it('x', () => { expect(1).to.matchInlineSnapshot(); });
          // ${'filler '.repeat(3000)}`),
        '__snapshots__/a.js.snap': `exports[\`old 1\`] = \`${'kept '.repeat(4000)}\`;\n`,
        'summary.md': 'x'.repeat(16 * 1024 - 5),
      };
      const shop = project(files);
      const args = [...mode, '-O', 'github=true', 'a.js'];
      const run = await inShell(shop, 'ulimit -f 16; exec "$@"', args, { GITHUB_STEP_SUMMARY: 'summary.md' });
      expect(run.code).to.be.above(0);
      for (const what of ['the snapshots', 'the inline snapshots', 'the job summary'])
        expect(run.stdout + run.stderr).to.include(`cannot write ${what}`);
      expect(Object.keys(files).map(shop.read)).to.deep.equal(Object.values(files));
      expect(fs.readdirSync(shop.path('__snapshots__'))).to.deep.equal(['a.js.snap']);
    });
  }

  it('adds one report to a redirected standard output', async function () {
    if (process.platform !== 'linux') this.skip();
    const shop = project({ 'a.js': snapSpec("it('x', () => { expect(1).to.equal(1); });") });
    fs.symlinkSync('/proc/self/fd/1', shop.path('out'));
    await inShell(shop, 'exec "$@" > log', ['-O', 'json=out', 'a.js']);
    expect(shop.read('log').match(/1 passing|"stats"/g)).to.deep.equal(['1 passing', '"stats"']);
  });

  it('lets one process at a time past a stale lock', async () => {
    // Each process has seen the stale lock before any removes it, and the removals are spread out.
    const setUp = `const sleep = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
      const rank = Number(process.argv[2]);
      fs.lstatSync = (path, options) => {
        const stats = real.lstatSync(path, options);
        if (stats?.mtimeMs !== 0) return stats;
        real.writeFileSync('saw' + rank, '');
        while (![0, 1, 2].every((each) => real.existsSync('saw' + each))) sleep(5);
        sleep(rank * 30);
        return stats;
      };`;
    const body =
      "withLock('list', (save) => { const text = fs.readFileSync('list', 'utf8'); sleep(150); save(text + rank); });";
    const shop = project({ 'a.js': script(setUp, 'file-lock', body), list: '', 'list.lock': '' });
    fs.utimesSync(shop.path('list.lock'), 0, 0);
    await Promise.all(['0', '1', '2'].map((rank) => shop.node(['a.js', rank])));
    expect(shop.read('list').split('')).to.have.members(['0', '1', '2']);
    expect(fs.readdirSync(shop.folder).filter((name) => name.endsWith('.lock'))).to.deep.equal([]);
  });
});
