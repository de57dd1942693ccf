// Builds dist/browser/: the same modules as for Node, with the files of src/platform/browser in place of their namesakes.
import fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { build } from 'rolldown';
import { PAGE_FOLDER } from '../build/platform/page-protocol.js';
import { licencesOf } from './licences.js';

const PLATFORM = resolve('src/platform');

/** The lazy modules that only Node calls. Add one here if the build says that a page reaches Node through it. */
const NODE_ONLY = ['#snapshot-writing', '#capture-writing'];

/** The lazy modules that are of use only during a run. A user's bundle borrows them from the runner's scripts. */
const OF_A_RUN = /^(?:#snapshots|#syntax|acorn|#libraries\/acorn-typescript|pretty-format|@jridgewell\/.*)$/;

const isLibrary = (name) => /^(?!#)|^#libraries\//.test(name);

const twins = {
  name: 'twins',
  resolveId(source, importer) {
    if (!importer || !source.startsWith('.')) return null;
    const file = resolve(dirname(importer), source.replace(/js$/, 'ts'));
    const twin = join(PLATFORM, 'browser', basename(file));
    return dirname(file) === PLATFORM && fs.existsSync(twin) ? twin : null;
  },
};

/** Puts each lazy module into the bundle, where it still runs only at its first use. */
const lazyModules = (isLeftOut) => ({
  name: 'lazy-modules',
  transform: {
    filter: { id: /\.ts$/ },
    handler: (code) =>
      code
        .replace(/onDemand<typeof import\('([^']+)'\)>\(\s*'([^']+)',?\s*\)/g, (call, path, name) =>
          isLeftOut(name) || NODE_ONLY.includes(name) || name.startsWith('node:')
            ? call
            : `onDemand('${name}', () => require('${path}'))`,
        )
        .replace(/\bloadFile\(('[\w-]+')\)/g, 'require($1)'),
  },
});

/** Unused code is dropped first, so a module may have a part for Node beside the part that a page uses. */
const withoutNode = {
  name: 'without-node',
  renderChunk(code, { fileName, imports, moduleIds }) {
    const reached = imports.filter((id) => id.startsWith('node:'));
    const users = moduleIds.filter((id) =>
      this.getModuleInfo(id)?.importedIds.some((to) => reached.includes(to)),
    );
    if (reached.length > 0)
      this.error(`${fileName} reaches ${reached.join(', ')} through ${users.join(', ')}`);
  },
};

const bundle = (name, entry, isLeftOut, output) =>
  build({
    input: `src/${entry}.ts`,
    platform: 'browser',
    external: [/^node:/, 'chai'],
    treeshake: { moduleSideEffects: (id) => /connect\.ts$|node_modules/.test(id) },
    transform: { define: { 'process.env.NODE_ENV': '"production"' } },
    plugins: [twins, lazyModules(isLeftOut), withoutNode],
    output: { file: `dist/browser/${name}.js`, charset: 'ascii', postFooter: licencesOf, ...output },
  });

const script = (name, isLeftOut) =>
  bundle(name, `${name}-in-page`, isLeftOut, {
    format: 'iife',
    strict: true,
    // This one is given to `eval`, where strict mode keeps its variable from becoming a global.
    ...(name === 'libraries' && { name: 'libraries' }),
    // Each page parses a runner's script. Names stay, for whoever debugs through it.
    minify: { compress: false, mangle: false },
    // Stacks then show which frames are ours, wherever the script is served. Coverage tools need a whole URL.
    postFooter: (chunk) => `${licencesOf(chunk)}\n//# sourceURL=lucid://${PAGE_FOLDER}/${name}.js`,
  });

export const buildForBrowsers = () =>
  Promise.all([
    script('karma', isLibrary),
    script('web-test-runner', isLibrary),
    script('libraries', () => false),
    ...['chai', 'errors', 'browser'].map((name) =>
      bundle(name, name, (lazy) => OF_A_RUN.test(lazy), { format: 'es' }),
    ),
  ]);
