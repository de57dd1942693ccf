import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import { join } from 'node:path';
import { expect } from 'chai';
import { plainText } from '../../build/report/spans.js';
import { findingLines } from '../../build/why/findings.js';
import { project, ROOT, spec } from '../support/project.js';

const CLI = join(ROOT, 'dist/cli.js');

const git = ({ folder }, ...args) =>
  String(
    execFileSync('git', ['-c', 'user.name=tests', '-c', 'user.email=tests@example.invalid', ...args], {
      cwd: folder,
    }),
  );

function commit(folder, files = {}) {
  if (!folder.has('.git')) git(folder, 'init', '-q', '-b', 'main');
  folder.write({ '.gitignore': 'out\nnode_modules\n.env\n', ...files });
  git(folder, 'add', '-A');
  git(folder, 'commit', '-qm', 'change');
  return folder;
}

/** Each file of a project with the time of its last change, git's own included. */
const stateOf = ({ folder, path }) =>
  fs.readdirSync(folder, { recursive: true }).map((name) => `${name} ${fs.lstatSync(path(name)).ctimeMs}`);

/** Runs the command, and requires that it leaves the project as it was and removes its copy. */
async function why(folder, args = [], env = {}) {
  const scratch = project();
  const before = stateOf(folder);
  const run = await folder.node([CLI, 'why', '--json', scratch.path('why.json'), ...args], {
    TMPDIR: scratch.folder,
    ...env,
  });
  expect(stateOf(folder)).to.deep.equal(before);
  expect(fs.readdirSync(scratch.folder).join()).not.to.include('mocha-lucid');
  const findings = scratch.has('why.json') ? scratch.json('why.json').findings : [];
  const brief = ({ kind, tests, changes = [], after = [] }) =>
    [
      kind,
      tests.map(({ titlePath }) => titlePath.at(-1)).join(),
      ...changes.map(({ file, line }) => `${file}:${line}`),
      ...after.map(({ titlePath, file }) => titlePath.at(-1) ?? file),
    ].join(' | ');
  return { ...run, findings, briefs: findings.map(brief) };
}

const steps = (bodies = {}) =>
  [0, 1, 2, 3].map((n) => `export const step${n} = (x) => ${bodies[n] ?? `x + ${n}`};\r\n\r\n`).join('');
const stepTests = (from, numbers) =>
  spec(`import * as steps from '${from}';
    for (const n of [${numbers}]) it('step ' + n, () => expect(steps['step' + (n % 4)](1)).to.equal(1 + (n % 4)));`);

describe('mocha-lucid why', () => {
  it('finds each change with the tests that it breaks, and writes no report or snapshot', async () => {
    const folder = commit(project(), {
      '.mocharc.json': JSON.stringify({
        reporter: 'mocha-lucid',
        'reporter-option': ['junit=junit.xml'],
        bail: true,
      }),
      '.env': 'ignored, and needed',
      'src/steps.js': steps(),
      'rate.txt': '25',
      'test/a.js': stepTests('../src/steps.js', [0, 1, 5]),
      'test/b.js':
        spec(`import fs from 'node:fs'; import { snapshots } from 'mocha-lucid/chai'; (chai.default ?? chai).use(snapshots);
        it('stores', () => expect(1).to.matchSnapshot());
        describe('rates', () => { before(() => fs.readFileSync('.env') + fs.readFileSync('rate.txt')); it('x', () => {}); });`),
    });
    folder.write({ 'src/steps.js': steps({ 0: '0 + x', 1: 'x - 1', 3: '3 + x' }), 'notes.txt': 'new' });
    fs.rmSync(folder.path('rate.txt'));
    const { briefs, stdout, code } = await why(folder);
    expect(briefs).to.have.members([
      'change | step 1,step 5 | src/steps.js:3',
      'change | "before all" hook for "x" | rate.txt:1',
    ]);
    expect(stdout).to.include('2 tests pass again if this change is undone (1 of 5 since HEAD)');
    expect(stdout).to.include(
      '- export const step1 = (x) => x + 1;\n     + export const step1 = (x) => x - 1;\n',
    );
    expect(code).to.equal(1);
  });

  it("builds a workspace's package in the copy, and tries the changes of the branch", async () => {
    const folder = project();
    commit(folder, {
      'packages/steps/package.json': '{ "name": "steps", "type": "module", "exports": "./out/index.js" }',
      'packages/steps/src/index.js': steps(),
      'node_modules/wrapper/package.json':
        '{ "type": "module", "main": "index.js", "peerDependencies": { "steps": "*" } }',
      'node_modules/wrapper/index.js': "export * from 'steps';",
      'checks/a.js': stepTests('wrapper', [2]),
    });
    fs.symlinkSync('../packages/steps', folder.path('node_modules/steps'));
    git(folder, 'checkout', '-qb', 'work');
    commit(folder, { 'packages/steps/src/index.js': steps({ 0: 'x', 2: 'x' }) });
    const { briefs } = await why(folder, [
      '--build',
      'cp -r packages/steps/src packages/steps/out',
      '--',
      'checks/a.js',
    ]);
    expect(briefs).to.deep.equal(['change | step 2 | packages/steps/src/index.js:5']);
  });

  it('tells chance from order without git, and its command shows the order', async () => {
    const folder = project({
      'test/a.js':
        "for (let n = 0; n < 8; n++) it('case ' + n, () => { if (n === 5) globalThis.mode = 'demo'; });",
      'test/b.js': spec(`import fs from 'node:fs';
        it('victim', () => expect(globalThis.mode).to.be.undefined);
        it('shaky', () => { fs.appendFileSync(process.env.TALLY, '.'); expect(fs.statSync(process.env.TALLY).size % 2).to.equal(0); });`),
    });
    const { briefs, findings } = await why(folder, [], { TALLY: project().path('tally') });
    expect(briefs).to.have.members(['order | victim | case 5', 'flaky | shaky']);
    const { command } = findings.find(({ kind }) => kind === 'order');
    const { stdout } = await folder.run('sh', ['-c', command.replace('npx mocha', `node ${folder.bin}`)]);
    expect(stdout).to.match(/ 1 passing[^]* 1 failing/);
  });

  it('blames no change for an older failure, and finds the one that keeps a spec from loading', async () => {
    const folder = commit(project(), {
      'steps.js': steps({ 1: 'x' }),
      'test/a.js': stepTests('../steps.js', [1]),
    });
    folder.write({ 'steps.js': steps({ 1: 'x', 2: '2 + x' }) });
    expect((await why(folder)).briefs).to.deep.equal(['before | step 1']);
    folder.write({ 'steps.js': steps({ 1: 'x', 2: '2 + x', 3: '(' }) });
    expect((await why(folder)).briefs).to.deep.equal(['change |  | steps.js:7']);
  });

  it('finds the slip behind a new test that needs a renaming, also inside a hook of git', async () => {
    const uses = (name) => `export const ${name} = 1;\n\n` + `void ${name};\n\n`.repeat(20);
    const folder = commit(project(), { 'a.js': uses('old'), 'steps.js': steps(), 'z.js': uses('low') });
    folder.write({
      'a.js': uses('fresh'),
      'steps.js': steps({ 2: 'x' }),
      'z.js': uses('high'),
      'test/a.js': `import { fresh } from '../a.js'; import '../z.js'; ${stepTests('../steps.js', [2])}`,
    });
    const { briefs, stdout } = await why(folder, [], { GIT_INDEX_FILE: folder.path('.git/index') });
    expect(briefs).to.deep.equal(['change | step 2 | steps.js:5']);
    expect(Number(/(\d+) runs/.exec(stdout)[1])).to.be.below(16);
  });

  it('blames each test on no more changes than it needs', async () => {
    const folder = commit(project(), {
      'steps.js': steps(),
      'test/a.js': `import { step0, step1 } from '../steps.js';
        for (const used of [[step0, step1], [step0]])
          it('uses ' + used.length, () => { if (used.some((step) => step(1) < 0)) throw new Error('negative'); });`,
    });
    folder.write({ 'steps.js': steps({ 0: '-x', 1: '-x' }) });
    expect((await why(folder)).briefs).to.deep.equal([
      'change | uses 2 | steps.js:1 | steps.js:3',
      'change | uses 1 | steps.js:1',
    ]);
  });

  it('names a test that ends the process beside other failures, in a project that git ignores', async () => {
    const folder = commit(project(), {
      'out/package.json': '{}',
      'out/test/a.js': "it('bad', () => { throw new Error('no'); }); it('exits', () => process.exit(0));",
    });
    const { stdout } = await folder.run('sh', ['-c', `cd out && node ${CLI} why`]);
    expect(stdout).to.match(/bad: no cause[^]*without git[^]*the run: no cause[^]*in "exits"/);
  });

  it('wraps sentences, but not the lines of a change', () => {
    const change = { file: 'a.js', line: 1, hunk: { removed: [], added: ['word '.repeat(12)] } };
    const failing = [{ entry: { titlePath: ['a title that is longer than the screen is wide'] } }];
    const finding = {
      kind: 'change',
      changes: [change],
      history: { changes: [change], since: 'HEAD' },
      failing,
    };
    const long = findingLines(finding, 40)
      .map(plainText)
      .filter(({ length }) => length > 40);
    expect(long).to.deep.equal([`     + ${'word '.repeat(12)}`]);
  });

  it('says why it cannot run, and when nothing fails', async () => {
    const folder = commit(project(), { 'test/a.js': "it('x', () => {});" });
    for (const [args, code, text] of [
      [[], 0, '1 passing, and nothing fails'],
      [['--since', 'nowhere'], 2, '--since nowhere: git knows no such revision'],
      [['--build', 'echo no compiler; false'], 2, '\nno compiler'],
      [['--', 'missing.js'], 2, 'No test files found'],
    ]) {
      const run = await why(folder, args);
      expect([run.code, run.stdout + run.stderr]).to.satisfy(
        ([got, all]) => got === code && all.includes(text),
      );
    }
  });

  /** Sends a signal to the command while a trial loops, and waits until that trial's connection closes. */
  async function stoppedBy(signal) {
    const [scratch, folder] = [project(), project()];
    const server = net.createServer().listen(0, '127.0.0.1');
    await once(server, 'listening');
    folder.write({
      'test/a.js': `import net from 'node:net';
        it('x', (done) => {
          if (process.cwd() === ${JSON.stringify(folder.folder)}) throw new Error('no');
          net.connect(${server.address().port}, '127.0.0.1', () => { while (process.uptime() < 150); });
        }).timeout(0);`,
    });
    const { child, ended } = folder.start(process.execPath, [CLI, 'why'], { TMPDIR: scratch.folder });
    const [socket] = await once(server, 'connection');
    server.close();
    child.kill(signal);
    const [result] = await Promise.all([ended, once(socket.resume(), 'close')]);
    return { ...result, left: fs.readdirSync(scratch.folder) };
  }

  it('prints what is known at Ctrl-C, and cleans up', async () => {
    const { code, stdout, left } = await stoppedBy('SIGINT');
    expect([code, left]).to.deep.equal([130, ['package.json']]);
    expect(stdout).to.include('interrupted at this step: running it alone');
  });

  it('leaves no trial running after kill -9', async () => {
    expect(await stoppedBy('SIGKILL')).to.include({ signal: 'SIGKILL' });
  });
});
