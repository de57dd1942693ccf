import { expect } from 'chai';
import { HOOKS, LUCID, PARALLEL, project, ROOT, spec } from '../support/project.js';

const COMMONJS =
  "const { expect } = require('chai'); it('x', () => { expect([1]).to.eql([2]); }); it('empty', () => {});";

describe('other tools', () => {
  for (const reporter of ['mocha-lucid', 'dot']) {
    it(`a tool that loads its own Mocha after us, with the reporter ${reporter}`, async () => {
      const tool = project(
        {
          'run.cjs': `const rootHooks = require('mocha-lucid/hooks').mochaHooks; const Mocha = require('./tool/node_modules/mocha');
          new Mocha({ reporter: '${reporter === 'dot' ? reporter : `${ROOT}dist/reporter.cjs`}', rootHooks, reporterOption: { strict: true } })
            .addFile('a.cjs').run((failures) => (process.exitCode = failures));`,
          'a.cjs': COMMONJS,
        },
        { stack: 'mocha10' },
      ).copy('test/versions/mocha10/node_modules/mocha', 'tool/node_modules/mocha');
      const { code, stdout, stderr } = await tool.node(['run.cjs']);
      expect(code).to.equal(2);
      expect(stdout + stderr)
        .to.include('⚠ no-assertions')
        .and.not.include('mocha-lucid:');
    });
  }

  it('mocha-multi-reporters passes our options on, also to workers', async () => {
    const options = {
      reporterEnabled: 'dot, mocha-lucid',
      mochaLucidReporterOptions: { json: 'r.json', strict: true },
    };
    const multi = project({ 'a.cjs': COMMONJS, 'multi.json': JSON.stringify(options) });
    const { code } = await multi.mocha([
      ...HOOKS,
      '-R',
      'mocha-multi-reporters',
      '-O',
      'configFile=multi.json',
      ...PARALLEL,
      'a.cjs',
    ]);
    expect([code, multi.json('r.json').stats.failures]).to.deep.equal([2, 2]);
  });

  for (const reporter of ['mocha-lucid', 'dot']) {
    it(`a script that gives the hooks to its workers alone keeps its snapshots, with the reporter ${reporter}`, async () => {
      const script = project({
        'a.js': spec(
          "import matchers from 'mocha-lucid/chai'; chai.use(matchers); it('x', () => { expect(41).to.matchSnapshot(); });",
        ),
        'run.js': `import Mocha from 'mocha';
          new Mocha({ parallel: true, jobs: 2, require: ['mocha-lucid/hooks'], reporter: '${reporter}' }).addFile('a.js').run();`,
      });
      await script.node(['run.js']);
      expect(script.read('__snapshots__/a.js.md')).to.include('41');
    });
  }

  it('a Node that cannot require ES modules', async () => {
    const old = project({ 'a.cjs': COMMONJS }, { stack: 'mocha10' });
    const { stdout } = await old.mocha([...LUCID, '--color', 'a.cjs'], {
      NODE_OPTIONS: '--no-experimental-require-module',
    });
    expect(stdout).to.include('1 difference').and.include('no-assertions');
  });
});
