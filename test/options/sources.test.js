import { expect } from 'chai';
import { PARALLEL, project, spec } from '../support/project.js';

const EMPTY = spec("it('empty', () => {});");
const configured = (options) =>
  project({
    'a.js': EMPTY,
    'setup.js': `import { configure } from 'mocha-lucid/hooks'; configure(${options});`,
  });

describe('options', () => {
  it('rise from configure() over --reporter-option to the environment, in workers too', async () => {
    const strict = configured('{ strict: true }');
    const codeOf = async (flags, env) =>
      (await strict.lucid([...PARALLEL, '-r', './setup.js', ...flags, 'a.js'], env)).code;
    expect(await codeOf([])).to.equal(1);
    expect(await codeOf(['-O', 'no-assertions=warn'])).to.equal(0);
    expect(await codeOf(['-O', 'noAssertions=warn'], { LUCID_NO_ASSERTIONS: 'FAIL' })).to.equal(1);
  });

  it('stop the run with one line at a wrong value', async () => {
    const { stdout, stderr, code } = await project({ 'a.js': EMPTY }).lucid(['-O', 'view=grid', 'a.js']);
    expect(stderr.trim().split('\n')).to.have.lengthOf(1);
    expect(stderr).to.include("the option view takes spec, dots or failures, not 'grid'");
    expect([stdout, code]).to.deep.equal(['', 1]);
  });

  it('apply in each form of .mocharc, or get a message that shows the right one', async () => {
    const run = async (more) => {
      const config = { reporter: 'mocha-lucid', ...more };
      const shop = project({ 'a.js': EMPTY, '.mocharc.json': JSON.stringify(config) });
      const { stderr } = await shop.mocha(['a.js']);
      return shop.has('j.xml') ? 'applied' : stderr;
    };
    expect(await run({ reporterOptions: ['junit=j.xml'] })).to.equal('applied');
    expect(await run({ reporterOptions: { junit: 'j.xml' } })).to.match(
      /^applied$|write a list: "reporter-option": \[/,
    );
  });

  it('suggest the nearest name for an unknown one', async () => {
    const { stderr, code } = await project({ 'a.js': EMPTY }).lucid([
      ...PARALLEL,
      '-O',
      'juint=a.xml',
      'a.js',
    ]);
    expect([stderr, code]).to.deep.equal(["mocha-lucid: unknown option 'juint'; did you mean junit?\n", 0]);
  });
});
