import fs from 'node:fs';
import { join } from 'node:path';
import { findChromium, QUIET } from '../../examples/browser/chromium.js';
import { project, ROOT } from './project.js';

export const PACKAGES = join(ROOT, 'test/versions/runners/node_modules');
export const KARMA = join(PACKAGES, 'karma/bin/karma');
export const WEB_TEST_RUNNER = join(PACKAGES, '@web/test-runner/dist/bin.js');

const FLAGS = JSON.stringify([
  ...QUIET,
  '--disable-gpu',
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
]);

export const browserEnv = () => ({ CHROME_BIN: findChromium(), CHROME_PATH: findChromium() });

/**
 * A Karma configuration. `settings` is source text, and replaces the defaults. The system picks the port: on Karma's
 * default one, a browser that another run left behind would connect and run the tests too.
 */
export const karmaConfig = (settings, { webpack = false, lucid = true } = {}) => `
  module.exports = (config) => config.set({
    plugins: [require('karma-mocha'), require('karma-chrome-launcher'), ${webpack ? "require('karma-webpack')," : ''}
      ${lucid ? "require('mocha-lucid/karma')" : ''}],
    frameworks: [${lucid ? "'mocha-lucid'," : ''} 'mocha', ${webpack ? "'webpack'" : ''}],
    reporters: ['${lucid ? 'mocha-lucid' : 'dots'}'],
    files: [${webpack ? '' : `${JSON.stringify(join(PACKAGES, 'chai4/chai.js'))},`} 'test/*.js'],
    ${webpack ? "preprocessors: { 'test/*.js': ['webpack'] }," : ''}
    browsers: ['One'],
    customLaunchers: Object.fromEntries(['One', 'Two'].map((name) => [name, { base: 'ChromeHeadless', flags: ${FLAGS} }])),
    port: 0, listenAddress: '127.0.0.1', hostname: '127.0.0.1', singleRun: true, logLevel: 'ERROR',
    ${settings}
  });`;

/** A configuration of Web Test Runner. Without `options`, it is that of the plain runner. */
export const webTestRunnerConfig = (settings, options) => `
  import { chromeLauncher } from '@web/test-runner';
  ${options ? "import { withLucid } from 'mocha-lucid/web-test-runner';" : ''}
  const chrome = () => chromeLauncher({ launchOptions: { args: ${FLAGS} } });
  const config = { files: 'test/*.js', nodeResolve: true, hostname: '127.0.0.1', browsers: [chrome()], ${settings} };
  export default ${options ? `withLucid(config, ${options})` : 'config'};`;

/** A project with both runners installed. Each run saves its report. */
export function browserProject(files) {
  const self = project(files, { stack: 'runners' });
  const start = (args, env) =>
    self.start(process.execPath, args, { ...browserEnv(), LUCID_JSON: 'report.json', ...env });
  async function run(args, env) {
    fs.rmSync(self.path('report.json'), { force: true });
    const result = await start(args, env).ended;
    const report = self.has('report.json') ? self.json('report.json') : undefined;
    const test = (title) => report.tests.find(({ titlePath }) => titlePath.at(-1) === title);
    return { ...result, report, test };
  }
  return Object.assign(self, {
    startKarma: (env) => start([KARMA, 'start', 'karma.conf.cjs'], env),
    karma: (env) => run([KARMA, 'start', 'karma.conf.cjs'], env),
    webTestRunner: (env) => run([WEB_TEST_RUNNER], env),
  });
}
