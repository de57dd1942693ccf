import {
  browserEnv,
  browserProject,
  KARMA,
  karmaConfig,
  WEB_TEST_RUNNER,
  webTestRunnerConfig,
} from '../test/support/runners.js';
import { compare } from './measure.js';

const ROUNDS = 11;

/** 5,000 passing tests: 10 specs of 10 suites of 50. */
function specsWith(head) {
  const body = `for (let n = 0; n < 50; n++) it('test ' + n, () => { expect(n).to.equal(n); expect({ n }).to.deep.equal({ n }); });`;
  const suites = Array.from({ length: 10 }, (_, index) => `describe('suite ${index}', () => { ${body} });`);
  return Object.fromEntries(
    Array.from({ length: 10 }, (_, index) => [`test/${index}.js`, [head, ...suites].join('\n')]),
  );
}

function karma() {
  const command = (name, lucid) => ({
    name,
    cwd: browserProject({
      ...specsWith('var { expect } = chai;'),
      'karma.conf.cjs': karmaConfig('', { lucid }),
    }).folder,
    args: [KARMA, 'start', 'karma.conf.cjs'],
    env: browserEnv(),
  });
  compare(
    'browser: 5,000 passing tests under Karma',
    [command('dots', false), command('mocha-lucid', true)],
    ROUNDS,
  );
}

function webTestRunner() {
  const command = (name, options) => ({
    name,
    cwd: browserProject({
      ...specsWith("import { expect } from 'chai';"),
      'web-test-runner.config.js': webTestRunnerConfig('', options),
    }).folder,
    args: [WEB_TEST_RUNNER],
    env: browserEnv(),
  });
  compare(
    'browser: 5,000 passing tests under Web Test Runner',
    [command('its default reporter'), command('mocha-lucid', '{}')],
    ROUNDS,
  );
}

/** CPU time and memory are those of Node alone, without the browser's. */
export const BROWSERS = { 'browser: Karma': karma, 'browser: Web Test Runner': webTestRunner };
