import fs from 'node:fs';
import { expect } from 'chai';
import { counts, snapSpec, withSpec } from '../snapshot/support.js';
import { HOOKS, PARALLEL, project } from '../support/project.js';

const FILE = '__snapshots__/a.js.md';

describe('snapshots', () => {
  it('are written, matched, refused, updated and pruned', async () => {
    const shop = withSpec("describe('s', () => { snap('x', { a: 1 }, 'two'); snap('y', 3); });");
    expect(counts(await shop.lucid(['a.js']))).to.deep.equal({ written: 3 });
    shop.write({ [FILE]: shop.read(FILE).replace('```\n"two"', 'Why two?\n\n$&') });
    const { ino } = fs.statSync(shop.path(FILE));
    expect(counts(await shop.lucid(['a.js'], { CI: 'true', UPDATE: '1' }))).to.deep.equal({ matched: 3 });
    expect(fs.statSync(shop.path(FILE)).ino).to.equal(ino);

    shop.write({ 'a.js': snapSpec("describe('s', () => { snap('x', { a: 2 }, 'two'); });") });
    const refused = await shop.lucid(['a.js']);
    expect(refused.stdout)
      .to.include(`snapshot at ${FILE}:5`)
      .and.include('-   "a": 2,')
      .and.match(/accept: UPDATE=1 npx mocha .* a.js -O rerun=/);
    expect(counts(await shop.lucid(['a.js'], { UPDATE_SNAPSHOT: '1' }))).to.deep.equal({
      matched: 1,
      updated: 1,
      obsolete: 1,
    });
    expect(counts(await shop.lucid(['a.js'], { PRUNE: '1' }))).to.deep.equal({ matched: 2, removed: 1 });
    expect(shop.read(FILE)).to.equal(
      '# `s`\n\n#### `x`\n\n```\nObject {\n  "a": 2,\n}\n```\n\nWhy two?\n\n```\n"two"\n```\n\n',
    );
  });

  it('are written inline, in modules and in CommonJS', async () => {
    const body = (one, two) =>
      `it('x', () => { expect(1).to.matchInlineSnapshot(${one}); assert.matchInlineSnapshot(2${two}); });`;
    const script = (...values) => `\uFEFFconst { assert, expect } = globalThis.chai;\n${body(...values)}`;
    const shop = withSpec(`globalThis.chai = chai.default ?? chai; ${body('', '')}`, {
      'b.cjs': script('', ''),
    });
    await shop.lucid(['a.js', 'b.cjs']);
    expect(shop.read('a.js')).to.include(body('`1`', ', `2`'));
    expect(shop.read('b.cjs')).to.equal(script('`1`', ', `2`'));
  });

  it('are not written on CI', async () => {
    const shop = withSpec("snap('x', 1);");
    expect((await shop.lucid(['a.js'], { CI: 'true' })).test('x').failure.message).to.include(
      'none is written on a CI server',
    );
    expect(shop.has('__snapshots__')).to.equal(false);
  });

  it('work under another reporter, and say when the hooks are missing', async () => {
    const shop = withSpec(
      "it('x', () => { assert.matchSnapshot('<p>', 'html'); expect(1).toMatchSnapshot('why'); });",
    );
    expect((await shop.mocha(['a.js'])).stdout).to.include('snapshots need a running test and the hooks');
    const { stdout, stderr } = await shop.mocha([...HOOKS, '-R', 'json', 'a.js']);
    expect([JSON.parse(stdout).stats.passes, stderr]).to.deep.equal([1, '  snapshots: 2 written\n']);
    expect(shop.read(FILE)).to.include('```html\n"<p>"');
  });

  it('keep their key on a retry', async () => {
    const shop = withSpec(
      "let n = 0; it('x', () => { expect(process.env.VALUE ?? 1).to.matchSnapshot(); expect(++n).to.equal(2); }).retries(3);",
    );
    expect(counts(await shop.lucid(['a.js']))).to.deep.equal({ written: 1 });
    expect((await shop.lucid(['a.js'], { VALUE: 'other' })).test('x').failure.message).to.include(
      'to match the snapshot',
    );
  });

  it('are pruned only where the run proves them unused', async () => {
    const all = "describe('s', () => { snap('x', 1); snap('y', 2, 3); snap('z', 4); });";
    const shop = withSpec(all, { 'b.js': snapSpec("snap('other', 5);") });
    await shop.lucid(['a.js', 'b.js']);
    const before = [shop.read(FILE), shop.read('__snapshots__/b.js.md')];
    for (const [flags, body] of [
      [['-g', 'x'], all],
      [[], all.replace("snap('x', 1)", "it.only('x', () => expect(1).to.matchSnapshot())")],
      [[], all.replace('describe', 'describe.skip')],
      [
        [],
        all.replace(
          "snap('y', 2, 3)",
          "it('y', () => { expect(2).to.matchSnapshot(); throw new Error('no'); })",
        ),
      ],
      [['--bail'], all.replace("snap('x', 1)", "it('x', () => expect.fail())")],
      [[], all.replace('{', "{ before(() => { throw new Error('no'); });")],
      [[], all.replace("snap('x', 1)", "it('x', () => process.exit())")],
    ]) {
      await shop.write({ 'a.js': snapSpec(body) }).lucid([...flags, 'a.js'], { PRUNE: '1', UPDATE: '1' });
      expect([shop.read(FILE), shop.read('__snapshots__/b.js.md')], body).to.deep.equal(before);
    }
    fs.rmSync(shop.path('b.js'));
    await shop.write({ 'a.js': snapSpec(all) }).lucid(['a.js'], { PRUNE: '1' });
    expect(fs.readdirSync(shop.path('__snapshots__'))).to.deep.equal(['a.js.md']);
  });

  for (const format of ['md', 'indented-md', 'snap']) {
    it(`keep equal titles, odd titles and hooks apart in ${format}`, async () => {
      const shop = withSpec(`describe('s', () => {
        before(() => { expect('before').to.matchSnapshot(); });
        beforeEach(() => { expect('each').to.matchSnapshot(); });
        ['same', 'same', 'same (2)', '', '__proto__', '\`tick', ' pad ', 'a\\nb'].forEach((title, n) => snap(title, n));
      });`);
      expect(counts(await shop.lucid(['-O', `snapshotFormat=${format}`, 'a.js']))).to.deep.equal({
        written: 17,
      });
      expect(counts(await shop.lucid(['a.js'], { CI: '1' }))).to.deep.equal({ matched: 17 });
    });
  }

  it('of a second test of one title are not guessed at in snap, where the first is skipped', async () => {
    const shop = withSpec("snap('x', 1, 2); snap('x', 3); snap('gone', 4);");
    await shop.lucid(['-O', 'snapshotFormat=snap', 'a.js']);
    const skipping = (value) =>
      shop
        .write({ 'a.js': snapSpec(`it.skip('x'); snap('x', ${value});`) })
        .lucid(['a.js'], { UPDATE: '1', PRUNE: '1' });
    expect(counts(await skipping(3))).to.deep.equal({ matched: 1, removed: 1 });
    expect((await skipping(5)).stdout).to.include('not known which snapshot is meant');
    expect(shop.read('__snapshots__/a.js.snap').match(/(?<== `)\d/g)).to.deep.equal(['1', '2', '3']);
  });

  it('notice a change of line ends in Markdown', async () => {
    const shop = withSpec("snap('x', `a${process.env.EOL}b`);");
    await shop.lucid(['a.js'], { EOL: '\r\n' });
    expect((await shop.lucid(['a.js'], { EOL: '\r\n' })).code).to.equal(0);
    expect((await shop.lucid(['a.js'], { EOL: '\n' })).stdout).to.include('expected has U+000D');
  });

  it('that workers share lose no entry, and outlive a run of one of their specs', async () => {
    const names = ['a', 'b', 'c', 'd'];
    const files = Object.fromEntries(
      names.map((name) => [
        `${name}.js`,
        snapSpec(`describe('src/x.js', () => snap('${name}', '${name}'));`),
      ]),
    );
    const shop = project({ ...files, 'src/x.js': '' });
    expect(counts(await shop.lucid([...PARALLEL, ...Object.keys(files)]))).to.deep.equal({ written: 4 });
    expect(counts(await shop.lucid(['a.js'], { PRUNE: '1' }))).to.deep.equal({ matched: 1 });
    expect(shop.read('src/__snapshots__/x.js.md').match(/(?<=#### `)\w/g)).to.deep.equal(names);
    fs.rmSync(shop.path('src/x.js'));
    expect((await shop.lucid(['-O', 'checkSourceFile=true', 'a.js'])).stdout).to.include(
      'the source file src/x.js is gone',
    );
  });

  it('never follow a title out of the project', async () => {
    const shop = withSpec("describe('../node_modules/chai/package.json', () => snap('x', 1));", {
      'setup.js':
        "import { configure } from 'mocha-lucid/hooks'; configure({ pathResolver: (base, name) => `${base}/${name}.md` });",
    });
    await shop.lucid(['a.js']);
    expect(shop.has(FILE)).to.equal(true);
    expect((await shop.lucid(['-r', './setup.js', 'a.js'])).test('x').failure.message).to.include(
      'outside the project',
    );
  });

  it('take a custom format, place and serializer', async () => {
    const shop = withSpec("describe('s', () => snap('x', { cents: 150 }));", {
      'setup.js': `import { configure } from 'mocha-lucid/hooks'; import { addSerializer } from 'mocha-lucid/chai';
        addSerializer({ test: (value) => value?.cents, serialize: ({ cents }) => String(cents / 100) });
        configure({ pathResolver: (base, name) => base + '/kept/' + name + '.json',
          snapshotFormat: { serialize: (name, suite) => JSON.stringify({ name, suite }), deserialize: JSON.parse } });`,
    });
    await shop.lucid([...PARALLEL, '-r', './setup.js', 'a.js']);
    expect(shop.json('kept/s.json')).to.deep.equal({
      name: 's',
      suite: { children: {}, snapshots: { x: [{ code: '1.5' }] } },
    });
    expect(counts(await shop.lucid(['-r', './setup.js', 'a.js']))).to.deep.equal({ matched: 1 });
  });

  it('leave a file with a merge conflict alone', async () => {
    const text = '#### `x`\n\n```\n<<<<<<< ours\n1\n=======\n2\n>>>>>>> theirs\n```\n';
    const shop = withSpec("snap('x', 1);", { [FILE]: text });
    const { test } = await shop.lucid(['a.js'], { UPDATE: '1' });
    expect(test('x').failure.message).to.equal(
      `cannot read the snapshots in ${FILE}: line 4: a merge conflict is unresolved`,
    );
    expect(shop.read(FILE)).to.equal(text);
  });

  it('of each stored format still match', async () => {
    const shop = project().copy('test/stored/snapshots');
    const run = await shop.lucid(['md.js', 'indented-md.js', 'verbose.js', 'terse.js'], { CI: '1' });
    expect([counts(run), run.code]).to.deep.equal([{ matched: 32 }, 0]);
  });
});
