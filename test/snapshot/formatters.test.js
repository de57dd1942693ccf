import { expect } from 'chai';
import fc from 'fast-check';
import { format } from 'prettier';
import { parseSnapshots } from '../../build/features/snapshots/snapshot-files.js';
import { LUCID, project } from '../support/project.js';
import { seeded } from '../support/values.js';
import { counts, withSpec } from './support.js';

const trimmed = (text) => text.replace(/[^\S\n]+$/gm, '');
const tidied = async (text, filepath) => trimmed(await format(text, { filepath }));

const PIECES = ['a', ' ', '  ', '\t', '\n', '\u00A0', '\\', '`', '```', '"', '*', '<b>', '{x:1}', '#', '---'];
const text = fc.array(fc.constantFrom(...PIECES), { maxLength: 5 }).map((pieces) => pieces.join(''));
const tests = fc.uniqueArray(
  fc.record({
    titlePath: fc.array(text, { minLength: 1, maxLength: 5 }),
    values: fc.array(text, { minLength: 1, maxLength: 2 }),
    lang: fc.constantFrom(undefined, 'html', 'js', 'json'),
  }),
  { selector: ({ titlePath }) => titlePath.join(' '), minLength: 1, maxLength: 4 },
);

describe('snapshots, after Prettier and an editor that trims line ends,', () => {
  for (const name of ['md', 'indented-md', 'snap']) {
    it(`keep any titles and values in the format ${name}`, async () => {
      const file = name === 'snap' ? 'a.snap' : 'a.md';
      await fc.assert(
        fc.asyncProperty(tests, async (all) => {
          const document = parseSnapshots('', file, name);
          for (const { titlePath, values, lang } of all)
            for (const [index, value] of values.entries()) document.set({ titlePath, index }, value, lang);
          // Prettier leaves a .snap file alone.
          const after = name === 'snap' ? trimmed(`${document}`) : await tidied(`${document}`, file);
          const read = parseSnapshots(after, file, name);
          for (const { titlePath, values } of all)
            expect(values.map((_value, index) => read.get({ titlePath, index })?.text)).to.deep.equal(values);
        }),
        seeded(80),
      );
    });
  }

  it("mark the deep headings of Karma's file only once a value is written under one", async () => {
    const old =
      '# `a`\n\n#### `top`\n\n```\n1\n```\n\n## `b`\n\n##   `c`\n\n####     `deep`\n\n```\n2\n```\n\n';
    const document = parseSnapshots(old, 'a.md', 'md');
    document.set({ titlePath: ['a', 'top'], index: 0 }, '3');
    expect(`${document}`).to.equal(old.replace('1', '3'));
    const key = { titlePath: ['a', 'b', 'c', 'new'], index: 0 };
    document.set(key, '4');
    expect(parseSnapshots(await tidied(`${document}`, 'a.md'), 'a.md', 'md').get(key).text).to.equal('4');
  });

  it('match as they were stored, and inline ones do too', async () => {
    const shop = project().copy('test/stored/snapshots');
    const [spec, file] = ['formatter-proof.js', '__snapshots__/formatter-proof.js.md'];
    const before = { [spec]: shop.read(spec), [file]: shop.read(file) };
    shop.write({ [spec]: before[spec].replace(/`[^`]*`/, ''), [file]: '' });
    await shop.lucid([spec]);
    expect({ [spec]: shop.read(spec), [file]: shop.read(file) }).to.deep.equal(before);
    for (const name of [spec, file]) shop.write({ [name]: await tidied(before[name], name) });
    expect(counts(await shop.lucid([spec], { CI: '1' }))).to.deep.equal({ matched: 3 });
  });

  it('name that cause if they are older, and are not replaced or pruned', async () => {
    const block = (title, value, lang = '') => `####   \`${title}\`\n\n\`\`\`${lang}\n${value}\n\`\`\`\n\n`;
    const old = `# \`a\`\n\n## \`b\`\n\n${block('spaces', '"x \ny"')}${block('code', '"<ul><li>tea</li></ul>"', 'html')}${block('changed', '"x"', 'html')}##   \`c\`\n\n${block('deep', 1)}`;
    const shop = withSpec(
      `describe('a', () => describe('b', () => {
        snap('spaces', 'x \\ny'); snap('code', '<ul><li>tea</li></ul>'); snap('changed', 'y');
        it('inline', () => expect('x \\ny').to.matchInlineSnapshot('"x\\ny"'));
        describe('c', () => snap('deep', 2));
      }));`,
      { '__snapshots__/a.js.md': await tidied(old, 'a.md') },
    );
    const { test, stdout, report } = await shop.lucid(['a.js']);
    expect(report.snapshots.obsolete).to.deep.equal([]);
    for (const title of ['spaces', 'inline'])
      expect(test(title).failure.message).to.include('may have trimmed');
    expect(stdout).to.include('Prettier may have formatted it as code');
    expect(test('deep').failure.message).to.include('the spaces that nest its headings');
    expect(test('changed').failure.message).to.not.include('Prettier');
  });
});

describe('update under --watch', () => {
  it('stops writing a value that differs in each run', async () => {
    const shop = project({
      'a.cjs': `const { expect, use } = require('chai'); use(require('mocha-lucid/chai').snapshots);
        it('waits for the watcher', (done) => void setTimeout(done, 100));
        it('x', () => { expect(Math.random()).toMatchInlineSnapshot(); });`,
    });
    const args = [shop.bin, ...LUCID, '--watch', '-O', 'update=true', 'a.cjs'];
    const { child, printed, ended } = shop.start(process.execPath, args);
    await printed(/each write starts the next run/).finally(() => child.kill('SIGINT'));
    expect((await ended).stdout.match(/snapshots: 1 \w+/g)).to.deep.equal([
      'snapshots: 1 written',
      'snapshots: 1 updated',
    ]);
  });
});
