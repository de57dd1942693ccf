import { expect } from 'chai';
import fc from 'fast-check';
import { LUCID, PARALLEL, project, ROOT, spec } from '../support/project.js';

const PASS = "it('passes', () => { expect(1).to.be.ok; });";

/** What can happen in a run: code for the spec, code for a required file, and flags. */
const EVENTS = {
  'a failed assertion': { spec: "it('fails', () => { expect(1).to.equal(2); });" },
  'a failed hook': { spec: `describe('s', () => { before(() => { throw new Error('no'); }); ${PASS} });` },
  'a load error': { spec: "throw new Error('cannot load');" },
  'a required file that throws': { setup: "throw new Error('cannot set up');" },
  'a failed global setup': { setup: "export function mochaGlobalSetup() { throw new Error('no'); }" },
  'a failed global teardown': { setup: "export function mochaGlobalTeardown() { throw new Error('no'); }" },
  'an exit': { spec: "it('leaves', () => process.exit(3));" },
  'an error after the end': { spec: "after(() => { setTimeout(() => { throw new Error('late'); }, 50); });" },
  'a late assertion': {
    spec: "it('l', () => { expect(1).to.be.ok; setTimeout(() => expect(1).to.be.ok, 50); });",
    flags: ['-O', 'strict=true'],
  },
  'a kill': { spec: "it('dies', () => { process.kill(process.pid, 'SIGKILL'); });" },
  'no test': { flags: ['--fail-zero', '--grep', 'nothing'] },
  'a retry': { spec: "let n = 0; it('r', () => { expect(n++).to.equal(1); }).retries(1);", isHarmless: true },
};
const FLAGS = [PARALLEL, ['--bail'], ['--exit'], ['--allow-uncaught'], ['--forbid-pending']];
const OUTPUTS = ['-O', 'json=r.json,junit=r.xml,html=r.html'];

describe('every output agrees with the exit code', () => {
  let green;

  before(async () => {
    const passing = project({ 'a.js': spec(PASS) });
    await passing.mocha([...LUCID, ...OUTPUTS, 'a.js']);
    green = Object.fromEntries(['r.json', 'r.xml', 'r.html'].map((name) => [name, passing.read(name)]));
  });

  async function check(names, flags) {
    const part = (key) => names.flatMap((name) => EVENTS[name][key] ?? []);
    const mixed = project({
      ...green,
      'a.js': spec([PASS, ...part('spec')].join('\n')),
      'setup.js': part('setup').join('\n'),
    });
    const run = await mixed.mocha([
      ...LUCID,
      '-r',
      './setup.js',
      ...OUTPUTS,
      ...part('flags'),
      ...flags.flat(),
      'a.js',
    ]);
    const isGreen = run.code === 0;
    // Some flags and events hide others, under plain Mocha too. One event alone has a known verdict.
    if (names.length < 2 && flags.length === 0)
      expect(isGreen, run.stdout).to.equal(names.every((name) => EVENTS[name].isHarmless));
    expect(
      {
        terminal:
          /\d passing/.test(run.stdout) &&
          !/\d failing|incomplete: |the run fails/.test(run.stdout + run.stderr),
        junit: !/<(?:failure|error)\b/.test(mixed.read('r.xml')),
        html: mixed.read('r.html').includes('<h1 class="pass"'),
        saved: (await mixed.node([`${ROOT}dist/cli.js`, 'report', 'r.json'])).code === 0,
      },
      run.stdout + run.stderr,
    ).to.deep.equal({ terminal: isGreen, junit: isGreen, html: isGreen, saved: isGreen });
  }

  it('for each event alone, and for seeded mixes of events and flags', async () => {
    const examples = Object.keys(EVENTS).map((name) => [[name], []]);
    const mixes = fc.asyncProperty(
      fc.subarray(Object.keys(EVENTS), { maxLength: 2 }),
      fc.subarray(FLAGS),
      check,
    );
    await fc.assert(mixes, {
      seed: 4,
      numRuns: examples.length + Number(process.env.MIXES ?? 12),
      examples,
      endOnFailure: true,
    });
  }).timeout(0);
});
