import fs from 'node:fs';
import vm from 'node:vm';
import { expect } from 'chai';
import fc from 'fast-check';
import { openSnapshots, parseSnapshots } from '../../build/features/snapshots/snapshot-files.js';
import { project } from '../support/project.js';
import { seeded } from '../support/values.js';

const JSON_FORMAT = { serialize: (name, suite) => JSON.stringify({ name, suite }), deserialize: JSON.parse };
const FORMATS = { md: 'md', 'indented-md': 'indented-md', snap: 'snap', custom: JSON_FORMAT };

const PIECES = [
  '`',
  '```',
  '\n',
  '\r',
  ' ',
  '    ',
  '#',
  '#### `x`',
  '---',
  '\\',
  '\\r',
  '${',
  '<<<<<<< ',
  '<!-- escaped -->',
  '" (escaped)',
  '"',
  '\0',
  '\uD800',
  '\u2028',
  '\uFEFF',
  '~~~',
  '__proto__',
  '1',
  '10',
  'a',
  'é',
];
const text = fc.array(fc.constantFrom(...PIECES), { maxLength: 5 }).map((pieces) => pieces.join(''));
const tests = fc.uniqueArray(
  fc.record({
    titlePath: fc.array(text, { minLength: 1, maxLength: 4 }),
    values: fc.array(text, { minLength: 1, maxLength: 3 }),
    lang: fc.option(text, { nil: undefined }),
  }),
  { selector: ({ titlePath }) => titlePath.join(' ').replaceAll('\r', '\\r'), minLength: 1 },
);

const parse = (content, format = 'md') =>
  parseSnapshots(content, format === 'snap' ? 'a.snap' : 'a.md', format);
const valuesOf = (document) => document.keys().map((key) => [...key.titlePath, document.get(key).text]);

describe('snapshot formats', () => {
  for (const [name, format] of Object.entries(FORMATS)) {
    it(`${name} reads back any titles and values, after additions and removals too`, () => {
      fc.assert(
        fc.property(tests, (all) => {
          let document = parse('', format);
          const reread = () => (document = parse(Buffer.from(document.toString()).toString(), format));
          for (const { titlePath, values, lang } of all) {
            for (const [index, value] of values.entries()) document.set({ titlePath, index }, value, lang);
            reread();
          }
          document.truncate({ titlePath: all[0].titlePath, index: 1 });
          all[0].values.splice(1);
          reread();
          expect(document.keys()).to.have.lengthOf(all.flatMap(({ values }) => values).length);
          for (const { titlePath, values } of all) {
            expect(values.map((_value, index) => document.get({ titlePath, index })?.text)).to.deep.equal(
              values,
            );
          }
        }),
        seeded(400),
      );
    });
  }

  it('snap is JavaScript that means what we read', () => {
    fc.assert(
      fc.property(text, text, (title, value) => {
        const document = parse('', 'snap');
        document.set({ titlePath: [title], index: 0 }, value);
        const exports = {};
        vm.runInNewContext(document.toString(), { exports });
        expect(exports).to.deep.equal({ [`${title} 1`]: value.includes('\n') ? `\n${value}\n` : value });
      }),
      seeded(200),
    );
  });

  it('snap sorts numbers by value, and keeps comments', () => {
    const document = parse('// Jest Snapshot v1\n\n// why\nexports[`a 10 1`] = `\\x41`;\n/* end */', 'snap');
    for (const title of ['b', 'a 2']) document.set({ titlePath: [title], index: 0 }, '1');
    expect(document.toString()).to.equal(
      '// Jest Snapshot v1\n\nexports[`a 2 1`] = `1`;\n\n// why\nexports[`a 10 1`] = `\\x41`;\n\nexports[`b 1`] = `1`;\n\n/* end */\n',
    );
    expect(document.get({ titlePath: ['a', '10'], index: 0 })).to.include({ text: 'A', line: 4 });
  });

  it('snap takes conflict markers and NUL inside a value for text, as Jest writes them', () => {
    const value = '"a\0\n<<<<<<< ours\nb\n=======\nc\n>>>>>>> theirs\n"';
    expect(valuesOf(parse(`exports[\`a 1\`] = \`\n${value}\n\`;`, 'snap'))).to.deep.equal([['a', value]]);
  });

  it("md reads the titles that Karma's own reader loses", () => {
    const headings = ['```a``', '``b```', '` c `', '`d\ne`', '``'];
    const document = parse(`# \`r\`\n\n${headings.map((each) => `#### ${each}\n\n    1\n\n`).join('')}`);
    expect(document.keys().map(({ titlePath }) => titlePath[1])).to.deep.equal([
      '`a',
      'b`',
      ' c ',
      'd\ne',
      '',
    ]);
  });

  it('md keeps prose, whatever is changed around it', () => {
    const prose = '## Notes\n\n```js\n#### `not a test`\n```\n\n## `code` in a heading\n\n';
    const document = parse(
      `# \`r\`\n\n${prose}#### \`a\`\n\n\`\`\`\n1\n\`\`\`\n\n- a list\n\n    nested\n\n\`\`\`\n2\n\`\`\`\n\nThe end.`,
    );
    document.truncate({ titlePath: ['r', 'a'], index: 1 });
    document.set({ titlePath: ['r', 'b'], index: 0 }, '3');
    expect(document.toString()).to.equal(
      `# \`r\`\n\n${prose}#### \`a\`\n\n\`\`\`\n1\n\`\`\`\n\n- a list\n\n    nested\n\nThe end.\n\n#### \`b\`\n\n\`\`\`\n3\n\`\`\`\n\n`,
    );
  });

  for (const [content, format, reason] of [
    ['# `r`\n\n#### `a`\n\n```\ncut', 'md', 'line 5: this code block is never closed'],
    [
      '# `r`\n\n#### `a`\n\n```\n1\n\n#### `b`\n\n```\n2\n```\n',
      'md',
      'line 12: this code block is never closed',
    ],
    ['# `r`\n\n#### `cut', 'md', "line 3: this heading's title has no closing backtick"],
    ['# `r`\n\n##   `orphan`\n', 'md', 'line 3: this heading has no suite above it'],
    ['#### `a`\n\n#### `a`\n', 'md', 'line 3: this test has a heading already, on line 1'],
    ['\n\0', 'md', 'line 2: this is not text'],
    ['{ "name": "r" }', 'md', 'line 1: this is not Markdown'],
    ['exports[`a 1`] = `\ncut', 'snap', 'line 1: this snapshot is never closed'],
    ['\nexports[`a 1`] = `${process.exit()}`;', 'snap', 'line 2: this snapshot holds code'],
    ['\n<<<<<<< ours\nexports[`a 1`] = `1`;\n=======\n>>>>>>> theirs', 'snap', 'line 2: a merge conflict'],
    [
      'exports[`a 1`] = `\n\n<<<<<<< ours\n`;\nexports[`b 1`] = `\n=======\n`;\nexports[`b 1`] = `\n>>>>>>> theirs\n`;',
      'snap',
      'line 3: a merge conflict',
    ],
    ['process.exit();', 'snap', 'line 1: expected exports['],
    ['{}', JSON_FORMAT, 'must return { name, suite }'],
    ['{ "name": "r", "suite": {} }', JSON_FORMAT, '{ children, snapshots }'],
  ]) {
    it(`refuse damage: ${reason}`, () => expect(() => parse(content, format)).to.throw(reason));
  }
});

describe('snapshot files', () => {
  for (const name of ['md.js.md', 'indented-md.js.md', 'verbose.js.snap']) {
    it(`like ${name} read the same with a BOM, CRLF, UTF-16 or no final newline`, () => {
      const clean = fs.readFileSync(
        new URL(`../stored/snapshots/__snapshots__/${name}`, import.meta.url),
        'utf8',
      );
      const wide = Buffer.from(`\uFEFF${clean}`, 'utf16le');
      const variants = [
        clean,
        `\uFEFF${clean}`,
        clean.replaceAll('\n', '\r\n'),
        clean.trimEnd(),
        wide,
        Buffer.from(wide).swap16(),
      ];
      const [first, ...others] = variants.map((content) =>
        valuesOf(openSnapshots(project({ [name]: content }).path(name), 'md')),
      );
      expect(first).to.have.lengthOf(8);
      for (const other of others) expect(other).to.deep.equal(first);
    });
  }

  it('are refused past their size, and in another encoding', () => {
    const folder = project({ 'huge.md': '', 'latin.md': Buffer.from('# `r`\n\ncaf\xE9', 'latin1') });
    fs.truncateSync(folder.path('huge.md'), 129 * 2 ** 20);
    expect(() => openSnapshots(folder.path('huge.md'), 'md')).to.throw('larger than the limit of 128 MB');
    expect(() => openSnapshots(folder.path('latin.md'), 'md')).to.throw('line 3 is not valid UTF-8');
  });
});
