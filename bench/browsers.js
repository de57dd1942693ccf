import {
  browserEnv,
  browserProject,
  KARMA,
  karmaConfig,
  WEB_TEST_RUNNER,
  webTestRunnerConfig,
} from '../test/support/runners.js';
import { compare } from './measure.js';
import { ONLY_COUNTING } from './runners.js';

const ROUNDS = 11;

/** 5,000 passing tests: 10 specs of 10 suites of 50. */
function specsWith(head) {
  const body = `for (let n = 0; n < 50; n++) it('test ' + n, () => { expect(n).to.equal(n); expect({ n }).to.deep.equal({ n }); });`;
  const suites = Array.from({ length: 10 }, (_, index) => `describe('suite ${index}', () => { ${body} });`);
  return Object.fromEntries(
    Array.from({ length: 10 }, (_, index) => [`test/${index}.js`, [head, ...suites].join('\n')]),
  );
}

/** The runner's own reporter, with `parts` also ours with nothing but counting, and then ours with the defaults. */
function measure(title, command, { parts, rounds = ROUNDS }) {
  const options = JSON.stringify(Object.fromEntries(ONLY_COUNTING.map((pair) => pair.split('='))));
  const rows = {
    'its own reporter': undefined,
    ...(parts && { 'only counting': options }),
    'mocha-lucid': '{}',
  };
  const commands = Object.entries(rows).map(([name, given]) => ({
    name,
    env: browserEnv(),
    ...command(given),
  }));
  compare(`browser: 5,000 passing tests under ${title}`, commands, rounds);
}

const karma = (options) => ({
  cwd: browserProject({
    ...specsWith('var { expect } = chai;'),
    'karma.conf.cjs': karmaConfig(options ? `lucid: ${options},` : '', { lucid: options !== undefined }),
  }).folder,
  args: [KARMA, 'start', 'karma.conf.cjs'],
});

const webTestRunner = (options) => ({
  cwd: browserProject({
    ...specsWith("import { expect } from 'chai';"),
    'web-test-runner.config.js': webTestRunnerConfig('', options),
  }).folder,
  args: [WEB_TEST_RUNNER],
});

/** CPU time and memory are those of Node alone, without the browser's. */
export const BROWSERS = {
  'browser: Karma': (settings) => measure('Karma', karma, settings),
  'browser: Web Test Runner': (settings) => measure('Web Test Runner', webTestRunner, settings),
};
