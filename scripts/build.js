// Builds dist/ for users, and build/, a module for each source file, for the unit tests.
// The code ships once, as CommonJS: Mocha loads a reporter with require(), which cannot load an ES module
// under every loader. The ES modules beside it only pass its exports on.
import { execSync } from 'node:child_process';
import fs from 'node:fs';
import { join, resolve } from 'node:path';
import { build } from 'rolldown';
import { dts } from 'rolldown-plugin-dts';
import { licencesOf } from './licences.js';

const { dependencies, peerDependencies } = JSON.parse(fs.readFileSync('package.json', 'utf8'));

const PUBLIC = [
  'reporter',
  'hooks',
  'errors',
  'chai',
  'page',
  'karma',
  'web-test-runner',
  'webdriverio',
  'browser',
];

/** Each `onDemand<typeof import('./a.js')>('#name')` in the source is an entry, which Node finds as dist/name.cjs. */
const ON_DEMAND = Object.fromEntries(
  fs.readdirSync('src', { recursive: true }).flatMap((file) => {
    const text = file.endsWith('.ts') ? fs.readFileSync(join('src', file), 'utf8') : '';
    const calls = text.matchAll(/onDemand<typeof import\('(\.[^']+)\.js'\)>\(\s*'#([\w-]+)'/g);
    return Array.from(calls, ([, path, name]) => [name, resolve('src', file, '..', `${path}.ts`)]);
  }),
);

/** Libraries that exist only as ES modules. They are converted, and ship with their licences. */
const CONVERTED = {
  'acorn-typescript': '@sveltejs/acorn-typescript',
  'js-tokens': 'js-tokens',
  'string-width': 'string-width',
};

// Node pays for each file that it loads. So all that a passing run needs is one file, and the diff engine another.
const GROUPS = [
  {
    name: 'core',
    test: /src[\\/](?:setup|adapters[\\/]mocha[\\/].*)\.ts$/,
    priority: 2,
  },
  { name: 'values', test: /src[\\/](?:values|criteria)[\\/]|message-spans/, priority: 1 },
];

const external = Object.keys({ ...dependencies, ...peerDependencies });
const inputsOf = (names, pathOf) => Object.fromEntries(names.map((name) => [name, pathOf(name)]));

/** The bundler exports through getters, which Node is slow to define and to call. A constant needs none. */
const plainExports = {
  name: 'plain-exports',
  renderChunk: (code) =>
    code.replace(
      /^Object\.defineProperty\(exports, ["']([\w$]+)["'], \{\s*enumerable: true,\s*get: function ?\(\) \{\s*return ([\w$]+);\s*\}\s*\}\);$/gm,
      (getter, name, value) => (code.includes(`\nlet ${value}`) ? getter : `exports.${name} = ${value};`),
    ),
};

async function buildCode() {
  await build({
    input: { ...inputsOf([...PUBLIC, 'cli'], (name) => `src/${name}.ts`), ...ON_DEMAND },
    platform: 'node',
    external,
    plugins: [plainExports],
    preserveEntrySignatures: 'allow-extension',
    checks: { mixedExports: false },
    output: {
      dir: 'dist',
      format: 'cjs',
      strict: true,
      entryFileNames: '[name].cjs',
      chunkFileNames: 'shared-[name].cjs',
      codeSplitting: { groups: GROUPS },
      footer: licencesOf,
      // Node reads an ASCII file without comments faster. The layout stays, for whoever debugs through it.
      charset: 'ascii',
      comments: { legal: true, jsdoc: false },
    },
  });
  for (const [name, input] of Object.entries(CONVERTED)) {
    const output = {
      file: `dist/libraries/${name}.cjs`,
      format: 'cjs',
      exports: 'named',
      strict: true,
      footer: licencesOf,
    };
    await build({ input, external, output });
  }
}

/** Our modules add fields to each other's interfaces, which is of no use to a consumer. */
const withoutAugmentations = {
  name: 'without-augmentations',
  load: (id) => fs.readFileSync(id, 'utf8').replace(/^declare module '\.[^]*?^\}/gm, ''),
};

/** Bundles the declarations that tsc wrote, and copies them for CommonJS. */
async function buildTypes() {
  const { output } = await build({
    input: inputsOf(PUBLIC, (name) => `build/${name}.d.ts`),
    external: (id) => !/^(?:[./]|build\/|[A-Z]:)/.test(id),
    plugins: [withoutAugmentations, dts({ dtsInput: true, sideEffects: true, tsconfig: false })],
    output: { dir: 'dist' },
  });
  for (const { fileName, code } of output) {
    const asCommonJs = code.replace(
      /^export \{ (Reporter|plugin|LucidService) as default \};/m,
      'export = $1;',
    );
    fs.writeFileSync(`dist/${fileName.replace(/ts$/, 'cts')}`, asCommonJs.replace(/\.js";/g, '.cjs";'));
  }
}

async function buildEsModules() {
  fs.writeFileSync('dist/cli.js', "#!/usr/bin/env node\nimport './cli.cjs';\n", { mode: 0o755 });
  for (const name of PUBLIC) {
    const names = Object.keys(await import(`../build/${name}.js`));
    const lines = [
      "import { createRequire } from 'node:module';",
      `const all = createRequire(import.meta.url)('./${name}.cjs');`,
      ...names.map((key) =>
        key === 'default' ? 'export default all.default ?? all;' : `export const ${key} = all.${key};`,
      ),
      // What require() gives for this file, when Mocha is given its path.
      ...(name === 'reporter' ? ["export { all as 'module.exports' };"] : []),
    ];
    fs.writeFileSync(`dist/${name}.js`, `${lines.join('\n')}\n`);
  }
}

for (const folder of ['build', 'dist']) fs.rmSync(folder, { recursive: true, force: true });
execSync('npx tsc', { stdio: 'inherit' });
await buildCode();
await buildTypes();
await buildEsModules();
// This module reads a constant from what tsc has just written.
await (await import('./browser-build.js')).buildForBrowsers();
