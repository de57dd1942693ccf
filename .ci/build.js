// Builds dist/ for users, and build/, a module for each source file, for the unit tests.
import { execSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { build } from 'rolldown';

const ENTRIES = {
  reporter: 'reporter',
  hooks: 'hooks',
  errors: 'errors',
  chai: 'chai',
  page: 'page',
  cli: 'cli',
  // Loaded on demand, through the `imports` of package.json.
  capture: 'capture/index',
  explain: 'explain/index',
  outputs: 'render/outputs',
  snapshot: 'snapshot/index',
  sources: 'sources/index',
};

// Node pays for each file that it loads. So all that a passing run needs is one file, and the diff engine another.
const GROUPS = [
  { name: 'core', test: /src[\\/](?:platform|mocha|observe)[\\/]/, priority: 2 },
  { name: 'diff', test: /src[\\/](?:diff|criteria)[\\/]|message-spans/, priority: 1 },
];

for (const folder of ['build', 'dist']) fs.rmSync(folder, { recursive: true, force: true });
execSync('npx tsc', { stdio: 'inherit' });
await build({
  input: Object.fromEntries(Object.entries(ENTRIES).map(([name, path]) => [name, `src/${path}.ts`])),
  platform: 'node',
  external: (id) => !/^(?:[./]|src\/|[A-Z]:)/.test(id),
  preserveEntrySignatures: 'allow-extension',
  output: {
    dir: 'dist',
    chunkFileNames: 'shared-[name].js',

    codeSplitting: { groups: GROUPS },
  },
});

// A Set visits what is added to it, so this ends with all declarations that the entry points reach.
const { exports } = JSON.parse(fs.readFileSync('package.json', 'utf8'));
const needed = new Set(Object.values(exports).flatMap(({ types }) => (types ? [join(types)] : [])));
for (const file of needed) {
  for (const [, path] of fs.readFileSync(file, 'utf8').matchAll(/['"](\.[\w./-]+)\.js['"]/g)) {
    needed.add(join(file, '..', `${path}.d.ts`));
  }
}
for (const name of fs.readdirSync('dist/types', { recursive: true })) {
  const file = join('dist/types', name);
  if (name.endsWith('.d.ts') && !needed.has(file)) fs.rmSync(file);
}
