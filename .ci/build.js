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

export default {
  input: Object.fromEntries(Object.entries(ENTRIES).map(([name, path]) => [name, `src/${path}.ts`])),
  platform: 'node',
  external: (id) => !/^(?:[./]|src\/|[A-Z]:)/.test(id),
  preserveEntrySignatures: 'allow-extension',
  output: {
    dir: 'dist',
    chunkFileNames: 'shared-[name].js',
    sourcemap: true,
    codeSplitting: { groups: GROUPS },
  },
};
