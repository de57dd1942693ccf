// Builds dist/ for users, and build/, a module for each source file, for the unit tests.
import { execSync } from 'node:child_process';
import fs from 'node:fs';
import { build } from 'rolldown';
import { addCommonJs, pruneDeclarations } from './declarations.js';

const PUBLIC = ['reporter', 'hooks', 'errors', 'chai', 'page'];

const ENTRIES = {
  ...Object.fromEntries([...PUBLIC, 'cli'].map((name) => [name, name])),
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

pruneDeclarations(PUBLIC);
addCommonJs(PUBLIC);
