import fs from 'node:fs';
import { dirname, join } from 'node:path';

const ROOT = join(import.meta.dirname, '..');
export const WORK = join(import.meta.dirname, '.work');

export const MOCHA = [join(ROOT, 'node_modules/mocha/bin/mocha.js'), '--no-config', '--timeout', '0'];
export const LUCID = [...MOCHA, '--require', 'mocha-lucid/hooks', '--reporter', 'mocha-lucid'];

/** A folder with these files, from which `chai` is the checkout's and not the one that Vitest brings. */
export function folderWith(files) {
  fs.mkdirSync(WORK, { recursive: true });
  const folder = fs.mkdtempSync(join(WORK, 'case-'));
  fs.mkdirSync(join(folder, 'node_modules'));
  fs.symlinkSync(join(ROOT, 'node_modules/chai'), join(folder, 'node_modules/chai'), 'junction');
  for (const [name, text] of Object.entries({ 'package.json': '{ "type": "module" }', ...files })) {
    fs.mkdirSync(dirname(join(folder, name)), { recursive: true });
    fs.writeFileSync(join(folder, name), text);
  }
  return folder;
}

const CHAI = `import { expect } from 'chai';
const same = (a, b) => expect(a).to.equal(b), equal = (a, b) => expect(a).to.deep.equal(b);`;
const JEST = 'const same = (a, b) => expect(a).toBe(b), equal = (a, b) => expect(a).toStrictEqual(b);';
const COUNT = `import { Assertion, use } from 'chai'; import count from 'chai-assertions-count'; use(count);
export const mochaHooks = { beforeEach() { Assertion.resetAssertsCheck(); }, afterEach() { Assertion.checkAssertionsCount(); } };`;

const NO_WARNINGS = 'noAssertions dangling late swallowed flaky vacuous neverRun unhandled'
  .split(' ')
  .map((name) => `${name}=off`);

/** The options that leave only counting and the reporter. */
export const ONLY_COUNTING = [...NO_WARNINGS, 'values=false', 'logs=untouched'];

// Paths, so that a project which has not installed mocha-lucid can be timed.
const [HOOKS, REPORTER] = ['hooks', 'reporter'].map((name) => join(ROOT, `dist/${name}.cjs`));
const [PLAIN, OURS] = [
  ['--reporter', 'spec'],
  ['--require', HOOKS, '--reporter', REPORTER],
];

/** Each part adds to the one before it. With the warnings, that makes the defaults. */
const PARTS = {
  'loaded, and not used': [...PLAIN, '--require', REPORTER],
  'the reporter alone': ['--reporter', REPORTER],
  'and counting': [...OURS, '-O', ONLY_COUNTING.join()],
  'and values and logs': [...OURS, '-O', NO_WARNINGS.join()],
};

/** Mocha with these arguments: plain, with `parts` also with more and more of us, and then with all of us. */
export const mochasFor = (args, { parts }, mocha = MOCHA) =>
  Object.entries({ spec: PLAIN, ...(parts && PARTS), 'mocha-lucid': OURS }).map(([name, flags]) => ({
    name,
    args: [...mocha, ...flags, ...args],
  }));

/** The same tests for each runner. `body` asserts with `same`, `equal` and `expect(x).TRUE`. */
export function runnersFor(body, { exits, withPeers, parts }) {
  const cwd = folderWith({
    'chai.js': `${CHAI}\n${body.replaceAll('.TRUE', '.to.be.true')}`,
    'jest.test.js': `${JEST}\n${body.replaceAll('.TRUE', '.toBe(true)')}`,
    'count.js': COUNT,
  });
  const peer = (path) => join(import.meta.dirname, 'node_modules', path);
  const ours = mochasFor(['chai.js'], { parts });
  const peers = [
    { name: 'chai-assertions-count', args: [...MOCHA, '--require', './count.js', 'chai.js'] },
    {
      name: 'Jest',
      args: [peer('jest/bin/jest.js'), '--verbose', '--config', '{"transform":{},"testTimeout":60000}'],
    },
    {
      name: 'Vitest',
      args: [peer('vitest/vitest.mjs'), 'run', '--globals', '--reporter=verbose', '--testTimeout=0'],
    },
  ].map((command) => ({ ...command, rounds: 3 }));
  return [...ours, ...(withPeers ? peers : [])].map((command) => ({ ...command, cwd, exits }));
}
