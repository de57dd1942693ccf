import fs from 'node:fs';
import { basename, join, posix, sep } from 'node:path';
import { expect } from 'chai';
import { VERSION } from '../../build/platform/process-state.js';
import { ROOT } from '../support/project.js';

/** From the bottom up. A folder imports only from the lines above its own. docs/architecture.md explains them. */
const LAYERS = [
  ['platform'],
  ['report'],
  ['options'],
  ['values', 'stacks'],
  ['criteria', 'syntax'],
  ['explain', 'render'],
  ['observe'],
  ['adapters/*'],
  ['features'],
  ['features/*'],
  ['why'],
  ['.'],
];

/** The code that only ever runs under Node. All other code reaches Node through platform/. */
const NODE_ONLY =
  /^(?:platform\/|why\/|cli\.ts|adapters\/(?:node|inspector)\/|adapters\/mocha\/rejections\.ts|render\/terminal\/screen\.ts)/;

const read = (file) => fs.readFileSync(join(ROOT, file), 'utf8');
const SOURCES = new Map(
  fs
    .readdirSync(join(ROOT, 'src'), { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => [name.replaceAll(sep, '/'), read(`src/${name}`)]),
);

const isTwin = (file) => file.startsWith('platform/browser/') && SOURCES.has(`platform/${basename(file)}`);

const folderOf = (file) => /^(?:adapters|features)\/[^/]+(?=\/)|^[^/]+(?=\/)/.exec(file)?.[0] ?? '.';
const layerOf = (file) => LAYERS.findIndex((names) => names.includes(folderOf(file).replace(/\/.*/, '/*')));

/** Every module that a file names: in an import, a type, a lazy load or a declaration that extends it. */
function importsOf(
  file,
  text = SOURCES.get(file),
  pattern = /\b(?:from |import[ (]|module )'([^' ]+)'(?!")/g,
) {
  return Array.from(text.matchAll(pattern), ([, path]) =>
    path.startsWith('.') ? posix.join(file, '..', path.replace(/js$/, 'ts')) : path,
  );
}

const wrongImports = (file, text) =>
  importsOf(file, text)
    .filter((to) => to.endsWith('.ts') && folderOf(to) !== folderOf(file) && !(layerOf(to) < layerOf(file)))
    .map((to) => `${file} → ${to}`);

describe('the source', () => {
  const files = [...SOURCES.keys()];

  it('has every folder in a layer', () =>
    expect(files.filter((file) => layerOf(file) < 0)).to.deep.equal([]));

  // No cycle of folders can form, since each import that leaves a folder goes down.
  it('imports only from lower layers', () => {
    expect(files.flatMap((file) => wrongImports(file))).to.deep.equal([]);
  });

  for (const [kind, file, text] of [
    ['a type from above', 'render/a.ts', "import type { Run } from '../adapters/mocha/run.js';"],
    [
      'a lazy import from above',
      'platform/a.ts',
      "onDemand<typeof import('../explain/index.js')>('#explain')",
    ],
    ['another feature', 'features/warnings/a.ts', "import { counting } from '../counting/index.js';"],
    ['another adapter', 'adapters/chai/a.ts', "declare module '../mocha/run.js' {}"],
  ]) {
    it(`would be refused ${kind}`, () => expect(wrongImports(file, text)).to.have.lengthOf(1));
  }

  it("never imports Mocha or Chai, which must be the user's own", () => {
    // The user's bundler resolves the import of browser.ts, whose job is to find that bundle's Chai.
    expect(files.filter((file) => importsOf(file).some((to) => /^(?:mocha|chai)$/.test(to)))).to.deep.equal([
      'browser.ts',
    ]);
  });

  it('has the type checker compare each twin for the page with its file for Node', () => {
    const checked = importsOf('platform/browser/twins.ts').filter(isTwin);
    expect(checked).to.have.members(files.filter(isTwin));
  });

  it('reaches Node only through platform', () => {
    const code = (file) =>
      SOURCES.get(file).replace(/\/\*[^]*?\*\/|\/\/ .*|'(?!node:)[^'\n]*'(?!;)|`[^`]*`/g, '');
    const usesNode = (file) => /from 'node:|(?<![\w'.-])(?:process|Buffer)\.\w/.test(code(file));
    expect(files.filter((file) => !NODE_ONLY.test(file) && usesNode(file))).to.deep.equal([]);
  });

  it('has no cycle of files that load each other', () => {
    const done = new Set();
    const cycles = [];
    function visit(file, trail) {
      if (trail.includes(file)) cycles.push([...trail.slice(trail.indexOf(file)), file].join(' → '));
      else if (SOURCES.has(file) && !done.has(file)) {
        const loaded = importsOf(file, undefined, /^(?:import|export) (?!type )[^;=]*?from '([^']+)'/gm);
        for (const next of loaded) visit(next, [...trail, file]);
      }
      done.add(file);
    }
    for (const file of files) visit(file, []);
    expect(cycles).to.deep.equal([]);
  });

  it("keeps its state under the package's version", () => {
    expect(VERSION).to.equal(JSON.parse(read('package.json')).version);
  });
});
