import { expect } from 'chai';
import { LUCID, project } from '../support/project.js';

const TYPES = Array.from({ length: 12 }, (_, index) => `interface Shape${index} { size: number }\n`).join('');
const TYPED = `import { expect } from 'chai';
${TYPES}it('fails', () => {
  const total: number = 1;
  expect(total).to.equal(2);
});
it('dangles', () => {
  expect(1 as number)!.to;
});
it('catches', () => {
  try { expect(1)!.to?.equal(JSON.parse('')); } catch { expect(1).to.be.ok; }
});
`;

const tsconfig = (module) =>
  JSON.stringify({ compilerOptions: { module, target: 'es2022' }, 'ts-node': { transpileOnly: true } });
const COMMON_JS = { 'package.json': '{}', 'tsconfig.json': tsconfig('commonjs') };
const BABEL =
  "require('@babel/register')({ extensions: ['.ts'], cache: false, presets: ['@babel/preset-typescript'], plugins: ['@babel/plugin-transform-modules-commonjs'] });";

/** Loaders compile our files too, and their shifted offsets would spoil the coverage. */
const UNCOVERED = { NODE_V8_COVERAGE: '' };
const withLoaders = (files) => project(files, { stack: 'loaders' });

// By path, since Mocha is a link here and would look for the name beside its own folder.
const TS_NODE = ['-r', '../node_modules/ts-node/register/index.js'];

const LOADERS = {
  'ts-node/register': [COMMON_JS, TS_NODE],
  'ts-node/esm': [{ 'tsconfig.json': tsconfig('nodenext') }, ['--node-option', 'loader=ts-node/esm']],
  tsx: [{}, ['--node-option', 'import=tsx']],
  '@babel/register': [{ ...COMMON_JS, 'babel.cjs': BABEL }, ['-r', './babel.cjs']],
  'esbuild-register': [COMMON_JS, ['-r', '../node_modules/esbuild-register/register.js']],
};

function placeOf({ failure: { location, code } }) {
  const text = code?.lines.find(({ number }) => number === location.line).text.map((span) => span.text);
  return [location.file, location.line, text?.join('').trim()];
}

describe('a code frame', () => {
  for (const [name, [files, flags]] of Object.entries(LOADERS)) {
    it(`is right under ${name}, and so is a warning`, async () => {
      const { test } = await withLoaders({ ...files, 'a.ts': TYPED }).lucid([...flags, 'a.ts'], UNCOVERED);
      expect(placeOf(test('fails'))).to.deep.equal(['a.ts', 16, 'expect(total).to.equal(2);']);
      expect(test('dangles').warnings.find(({ kind }) => kind === 'dangling').location.line).to.equal(19);
      expect(test('catches').warnings).to.deep.equal([]);
    });
  }

  it('is right under nyc', async () => {
    const covered = withLoaders({
      'package.json': '{}',
      'price.js': `${'exports.unused = 1;\n'.repeat(12)}exports.price = () => { throw new Error('no'); };`,
      'test/a.js': "it('x', () => require('../price.js').price());",
    });
    const nyc = [
      '../node_modules/nyc/bin/nyc.js',
      '--silent',
      '--cache=false',
      process.execPath,
      covered.bin,
    ];
    await covered.node([...nyc, ...LUCID, '-O', 'json=run.json'], UNCOVERED);
    expect(placeOf(covered.json('run.json').tests[0])).to.deep.equal([
      'price.js',
      13,
      "exports.price = () => { throw new Error('no'); };",
    ]);
  });

  it('is left out for a line that changed during the run, with or without a loader', async () => {
    const edits = (file, edit) => `import fs from 'node:fs';\nit('${file}', () => {
      fs.writeFileSync('${file}', ${edit.replace('$', `fs.readFileSync('${file}', 'utf8')`)});
      throw new Error('no');\n});`;
    const files = Object.fromEntries(
      ['js', 'ts'].flatMap((ending) => [
        [`shifted.${ending}`, edits(`shifted.${ending}`, "'\\n' + $")],
        [`grown.${ending}`, edits(`grown.${ending}`, "$ + '\\n'")],
      ]),
    );
    for (const [ending, flags] of [
      ['js', []],
      ['ts', LOADERS.tsx[1]],
    ]) {
      const [shifted, grown] = [`shifted.${ending}`, `grown.${ending}`];
      const { test } = await project(files).lucid([...flags, shifted, grown], UNCOVERED);
      expect(placeOf(test(shifted))).to.deep.equal([shifted, undefined, undefined]);
      expect(placeOf(test(grown))).to.deep.equal([grown, 4, "throw new Error('no');"]);
    }
  });

  it('is never that of a stale map in --watch', async () => {
    const watched = withLoaders({ ...COMMON_JS, 'a.ts': TYPED.replace(TYPES, '') });
    const flags = [...LUCID, ...TS_NODE, '--watch', '--watch-files', 'a.ts', '-g', 'fails', 'a.ts'];
    const { child, printed, ended } = watched.start(process.execPath, [watched.bin, ...flags], UNCOVERED);
    await printed(/waiting/);
    // The watcher may not be ready for the first edit.
    const edits = setInterval(
      () => watched.write({ 'a.ts': TYPED.replace("'fails'", "'fails again'") }),
      700,
    );
    await printed(/failing[^]*1\) fails again[^]*equal/).finally(() => clearInterval(edits));
    child.kill('SIGKILL');
    const [first, second] = (await ended).stdout.split(/(?=fails again)(.*)/s);
    expect(first).to.include('a.ts:4:');
    expect(second)
      .to.include('a.ts')
      .and.not.match(/a\.ts:(?!16:)|interface/);
  });

  it("comes from the project's file where a map names it from another root", async () => {
    const maps = [
      { sources: ['webpack://@my/shop/./src/a.ts'] },
      { sources: ['webpack:///src/a.ts?1f'] },
      { sourceRoot: '/', sources: ['src/a.ts'] },
    ];
    const built = project({ 'src/a.ts': "\n\nit('x', () => { throw new Error('no'); }); // here" });
    for (const [index, map] of maps.entries()) {
      built.write({
        [`out/${index}.cjs`]: `it('x', () => { throw new Error('no'); });\n//# sourceMapping${'URL'}=${index}.map`,
        [`out/${index}.map`]: JSON.stringify({ version: 3, names: [], mappings: 'AAEA', ...map }),
      });
    }
    for (const flags of [[], ['--enable-source-maps']]) {
      const { report } = await built.lucid([...flags, 'out/*.cjs'], UNCOVERED);
      expect(report.tests.map(placeOf)).to.deep.equal(
        maps.map(() => ['src/a.ts', 3, built.read('src/a.ts').trim()]),
      );
    }
  });
});
