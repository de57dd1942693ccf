import fs from 'node:fs';
import { expect } from 'chai';
import { HOOKS, LUCID, PARALLEL, project, ROOT, spec } from '../support/project.js';

const rc = (more) => JSON.stringify({ require: ['mocha-lucid/hooks'], reporter: 'mocha-lucid', ...more });

/** A test that prints its mark as it runs. */
const marked = (title, mark, body = '') =>
  `it(${JSON.stringify(title)}, () => { console.log('<' + '${mark}>'); ${body} });\n`;
const failing = (title, mark) => marked(title, mark, `throw new Error('${mark}');`);
const marksIn = ({ stdout }) => Array.from(stdout.matchAll(/^<(.*)>$/gm), ([, mark]) => mark).join(' ');

const commandsIn = ({ stdout }, label = 'rerun') =>
  Array.from(stdout.matchAll(new RegExp(`^ +${label}: (.*)`, 'gm')), ([, command]) => command);

/** Gives a command to a shell. `npx` is a short script there, since the real one takes longer than the run. */
function paste(shop, command, env) {
  if (!shop.has('bin/npx')) {
    shop.write({ 'bin/npx': `#!/bin/sh\nshift\nexec "${process.execPath}" "${shop.bin}" "$@"\n` });
    fs.chmodSync(shop.path('bin/npx'), 0o755);
  }
  return shop.run('sh', ['-c', command], { PATH: `${shop.path('bin')}:${process.env.PATH}`, ...env });
}

/** Runs Mocha, and then each rerun command. Returns what each of those ran. */
async function reruns(shop, args = [], env) {
  const commands = commandsIn(await shop.mocha(args, env));
  const results = await Promise.all(commands.map((command) => paste(shop, command)));
  return { commands, results, marks: results.map(marksIn) };
}

describe('the command that finds the change', () => {
  const shop = () => project({ '.mocharc.json': rc(), 'test/a.js': failing('x', 'x') });
  const whyOf = async (...args) => commandsIn(await shop().mocha(args), 'find the change')[0];

  it('leaves out the options that it would ignore', async () => {
    expect(await whyOf('-O', 'json=r.json,slowest=2,view=dots')).to.equal('npx mocha-lucid why');
  });

  it('keeps the shard, and has the seed of a random order', async () => {
    expect(await whyOf('-O', 'order=random,shard=1/1')).to.match(
      /^npx mocha-lucid why -- -O order=random -O shard=1\/1 -O seed=\d+$/,
    );
  });
});

describe('the rerun command', () => {
  it("spells out none of Mocha's defaults under a flag of Node", async () => {
    const shop = project({ '.mocharc.json': rc({ timeout: 900 }), 'test/a.js': failing('x', 'x') });
    const { commands, marks } = await reruns(shop, ['--expose-gc']);
    expect(commands[0])
      .to.match(/expose-gc.*--timeout.900/)
      .and.not.match(/--(?:ui|diff|extension)/);
    expect(marks).to.deep.equal(['x']);
  });

  it('is the arguments of the run and an id, whatever the title holds', async () => {
    const odd = 'it\'s "$HOME" `a` \\ \\\' (é) !\n\u202E';
    const shop = project({
      '.mocharc.json': rc({ spec: 'test/*.js', grep: 'x|it' }),
      'test/a.js': failing('x', 'x') + marked('x too', 'other') + failing(odd, 'odd'),
      'test/b.js': marked('x in b', 'b'),
    });
    const { commands, marks } = await reruns(shop, ['--no-color', '-O', 'junit=j.xml', '-g', '.']);
    expect(commands[0]).to.match(/^npx mocha -g . -O rerun=[\da-f]{10}$/);
    expect(marks).to.deep.equal(['x', 'odd']);
    expect(shop.read('j.xml')).to.include('x in b');
  });

  it("repeats the run's flags, Node's too, and the options from its environment", async () => {
    const shop = project({
      '.mocharc.json': '{ "require": "./absent.js" }',
      'my config.json': rc({ ui: 'tdd' }),
      'setup.cjs': "globalThis.mark = 'set up';",
      'a.js': "test('fine', () => {}); test('x', () => { console.log(`<${mark} ${typeof gc}>`); });",
    });
    const flags = ['--config', 'my config.json', '-r', './setup.cjs', '-g', 'x', 'a.js'];
    const plain = await reruns(shop, flags, {
      LUCID_STRICT: '1',
      LUCID_JSON: 'r.json',
      MOCHA_OPTIONS: '-t 900',
    });
    expect(plain.commands[0]).to.match(
      /^LUCID_STRICT=1 MOCHA_OPTIONS='-t 900' npx mocha --config 'my config.json' /,
    );
    const forked = await reruns(shop, ['--expose-gc', '-O', 'strict=true', ...flags]);
    expect([...plain.marks, ...forked.marks]).to.deep.equal(['set up undefined', 'set up function']);
    expect([plain.results[0].code, forked.results[0].code]).to.deep.equal([1, 1]);
  });

  it('names only its own of many specs, and keeps the ids that were released', async () => {
    const shop = project({
      '.mocharc.json': rc(),
      'a.js': failing('x', 'x'),
      'b.js': marked('y', 'y'),
      'setup.js': '',
    });
    expect(commandsIn(await shop.mocha(['setup.js', 'a.js', 'b.js']))).to.deep.equal([
      'npx mocha setup.js a.js -O rerun=ab4edaf425',
    ]);
  });

  for (const [kind, flags] of [
    ['serial', []],
    ['parallel', PARALLEL],
  ]) {
    it(`tells apart tests of one title, and writes no report: ${kind}`, async () => {
      const shop = project({
        '.mocharc.json': rc({
          spec: '*.js',
          fgrep: 'slow',
          invert: true,
          'reporter-option': ['junit=j.xml'],
        }),
        'a.js': marked('x', 'first') + failing('x', 'second') + marked('x slow', 'slow'),
        'b.js': `${marked('x', 'b')} describe('s', () => { after(() => { throw new Error('hook'); });
          ${marked('y', 'y')} ${marked('slow', 'slow')} }); ${marked('s z', 'outside')}`,
      });
      expect((await reruns(shop, flags)).marks.toSorted()).to.deep.equal(['second', 'y']);
      expect(shop.read('j.xml')).to.include('name="s z"');
    });
  }

  it('loads the specs that set something up for the others', async () => {
    const shop = project({
      '.mocharc.json': rc(),
      'test/a.js': "before(() => { globalThis.mark = 'set up'; }); it('fine', () => {});",
      'test/b.js': "it('x', () => { console.log(`<${mark}>`); throw new Error('no'); });",
    });
    expect((await reruns(shop)).marks).to.deep.equal(['set up']);
  });

  it('selects in a parallel run without the hooks, and ends a run that watches', async () => {
    const shop = project({ 'a.cjs': marked('x', 'first') + failing('x', 'second') });
    expect((await reruns(shop, ['-R', 'mocha-lucid', ...PARALLEL, 'a.cjs'])).marks).to.deep.equal(['second']);
    const watching = shop.start(process.execPath, [
      shop.bin,
      ...LUCID,
      '-w',
      '--watch-files',
      'a.cjs',
      'a.cjs',
    ]);
    const [command] = commandsIn(await watching.printed(/waiting for changes/));
    watching.child.kill();
    expect(marksIn(await paste(shop, command))).to.equal('second');
  });

  it('takes several saved ids under any reporter, and .only renumbers no test', async () => {
    const tests = marked('x', 'first') + marked('x', 'second') + marked('y', 'y');
    const shop = project({ 'a.js': tests, 'b.js': marked('x', 'b') });
    const ids = (await shop.lucid(['a.js', 'b.js'])).report.tests.map(({ id }) => id);
    for (const flags of [[], PARALLEL]) {
      const result = await shop.mocha([
        ...HOOKS,
        ...flags,
        '-O',
        `rerun=${ids[3]}+${ids[1]}`,
        'a.js',
        'b.js',
      ]);
      expect([result.code, marksIn(result).split(' ').toSorted()]).to.deep.equal([0, ['b', 'second']]);
    }
    shop.write({ 'a.js': marked('x', 'first') + marked('x', 'second').replace('it(', 'it.only(') });
    expect((await shop.lucid(['a.js'])).report.tests.map(({ id }) => id)).to.deep.equal([ids[1]]);
  });

  it('fails where its id names no test', async () => {
    const { code, stderr } = await project({ 'a.js': marked('x', 'x') }).lucid([
      '-O',
      'rerun=0123456789',
      'a.js',
    ]);
    expect([code, stderr]).to.deep.equal([
      1,
      'mocha-lucid: no test has the id 0123456789; its title or file may have changed\n',
    ]);
  });

  it('turns trace on for a failure that is marked', async () => {
    const shop = project({
      '.mocharc.json': rc({ require: ['mocha-lucid/hooks', './mark.cjs'] }),
      'mark.cjs': `exports.mochaHooks = { beforeAll() {
        const state = globalThis[Object.getOwnPropertySymbols(globalThis).find((key) => /^mocha-lucid@/.test(key.description))];
        state.runs.active[0].moments.errorIsExplained.on((failure) => { failure.traceHelps = true; }); } };`,
      'a.js': failing('x', 'x'),
    });
    expect(commandsIn(await shop.mocha(['a.js']))).to.deep.equal([
      'npx mocha a.js -O trace=true -O rerun=ab4edaf425',
    ]);
  });

  it('is left out where none would do', async () => {
    const shop = project({
      'a.js': failing('x', 'x'),
      'root.js': "before(() => { throw new Error('no'); }); it('x', () => {});",
      'own.cjs':
        "const loaded = require('mocha'); new (loaded.Mocha ?? loaded)({ reporter: require('mocha-lucid') }).addFile('b.cjs').run();",
      'b.cjs': failing('x', 'x'),
      'wrapper.cjs':
        "module.exports = function (runner) { return new (require('mocha-lucid'))(runner, {}); };",
      'ts-mocha/src/index.js': '',
    });
    const runs = await Promise.all([
      shop.node(['own.cjs']),
      shop.mocha([...LUCID, 'root.js']),
      shop.mocha([...LUCID, '-r', shop.path('ts-mocha/src/index.js'), 'a.js']),
      shop.mocha(['-R', './wrapper.cjs', 'a.js']),
      shop.mocha([...LUCID, 'a.js', '--api-token=abc']),
      shop.mocha([...LUCID, 'a.js', '--db=postgres://ann:abc@127.0.0.1/shop']),
      shop.mocha([...LUCID, 'a.js'], { NODE_OPTIONS: '--title=jwt=abc' }),
    ]);
    for (const { stdout } of runs) expect(stdout).to.include('1 failing').and.not.include('rerun:');
  });

  it('leads to the folder of its shard', async () => {
    const shop = project({ 'my app/.mocharc.json': rc(), 'my app/a.js': failing('x', 'x') });
    fs.mkdirSync(shop.path('.git'));
    await paste(shop, "cd 'my app' && npx mocha -O json=../r.json a.js");
    const [command] = commandsIn(await shop.node([`${ROOT}dist/cli.js`, 'report', 'r.json']));
    expect(marksIn(await paste(shop, command))).to.equal('x');
  });
});

describe('the accept command', () => {
  it('changes the snapshot of its own test, and prunes none', async () => {
    const head = "import { snapshots } from 'mocha-lucid/chai'; chai.use(snapshots);";
    const test = (name) => `it('x', () => { expect('${name} ' + process.env.V).to.matchSnapshot(); });`;
    const shop = project({
      '.mocharc.json': rc({ spec: '*.js', 'reporter-option': ['prune=true'] }),
      'a.js': spec(head + test('first') + test('second')),
      'b.js': spec(head + test('third')),
    });
    await shop.mocha([], { V: 'old' });
    const commands = commandsIn(await shop.mocha([], { V: 'new' }), 'accept');
    expect((await paste(shop, commands[1], { V: 'new' })).code).to.equal(0);
    const stored = shop.read('__snapshots__/a.js.md') + shop.read('__snapshots__/b.js.md');
    expect(stored.match(/\w+ (?:old|new)/g)).to.deep.equal(['first old', 'second new', 'third old']);
  });
});
