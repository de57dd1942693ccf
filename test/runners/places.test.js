import fs from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { findFirefox } from '../../scripts/firefox.js';
import { fixture, project, ROOT } from '../support/project.js';
import { browserProject, karmaConfig, webTestRunnerConfig } from '../support/runners.js';
import { essenceOf, essenceUnderNode, sharedSpec } from './same-as-node.js';

const mapOf = (source, mappings) => JSON.stringify({ version: 3, names: [], sources: [source], mappings });

/** A package whose one line of code was line 3 of its source, from column 3 on. */
const COMPILED = {
  'node_modules/till/package.json': '{ "name": "till", "type": "module", "main": "dist/index.js" }',
  'node_modules/till/dist/index.js':
    "export function pay() { throw new Error('no money'); }\n//# sourceMappingURL=index.js.map",
  'node_modules/till/dist/index.js.map': mapOf('../src/pay.ts', 'AAEE'),
};

const SPEC = `import { pay } from 'till';
it('pays', () => pay());
it('quotes a frame', () => {
  const [, frame] = new Error().stack.split('\\n');
  throw new Error('save() ' + frame.trim());
});`;

const textOf = (lines) => JSON.stringify(lines.map((line) => line.map(({ text }) => text).join('')));

function itMapsPlaces(runOf) {
  it('maps a frame that a message quotes', () => {
    expect(runOf().test('quotes a frame').failure.message).to.match(/^save\(\) at .*\(test\/a\.js:4\b/);
    expect(runOf().stdout.match(/save\(\) at/g)).to.have.lengthOf(1);
    expect(runOf().stdout).to.match(/Error: save\(\) at .*\(test\/a\.js:4\b/);
  });

  it('maps a frame inside a compiled package', () => {
    expect(textOf(runOf().test('pays').failure.stack)).to.include('node_modules/till/src/pay.ts:3:3');
  });
}

describe("Karma, with webpack's map without columns,", () => {
  let run;
  before(async () => {
    const settings = `files: ['test/a.js'], reportSlowerThan: 20, webpack: { devtool: 'cheap-source-map', stats: 'none' },
      snapshot: { checkSourceFile: true, pathResolver: (base, title) => base + '/kept/' + title + '.md' },`;
    run = await browserProject({
      ...COMPILED,
      'karma.conf.cjs': karmaConfig(settings, { webpack: true }),
      'kept/stored by Karma.md': fs.readFileSync(join(ROOT, 'test/stored/karma-values.md')),
      'kept/changed.md': '# `changed`\n\n#### `rows`\n\n```\nNodeList {\n  "0": <i />,\n}\n```\n',
      'test/a.js': `${SPEC}
        import * as chai from 'chai'; import { attach } from 'mocha-lucid/browser'; import { snapshots } from 'mocha-lucid/chai';
        attach(chai); chai.use(snapshots);
        ${fixture('karma-values.js')}
        const snap = ([title, value]) => it(title, () => { chai.expect(value).to.matchSnapshot(); });
        const values = karmaValues();
        describe('stored by Karma', () => Object.entries(values).forEach(snap));
        describe('changed', () => snap(['rows', values.NodeList]));
        describe('never stored', () => snap(['new', 1]));
        it('dawdles', (done) => void setTimeout(done, 30));`,
    }).karma({ CI: 'true' });
  });

  itMapsPlaces(() => run);

  it('names no column, and draws no caret', () => {
    const { location, code } = run.test('quotes a frame').failure;
    expect([location, code.caret]).to.deep.equal([{ file: 'test/a.js', line: 5 }, undefined]);
    expect(run.stdout).to.match(/> 5 . +throw new Error.*\n +6 /);
  });

  it('matches what chai-karma-snapshot stored, unless the value has changed', () => {
    const tests = run.report.tests.filter(({ titlePath }) => titlePath[0] === 'stored by Karma');
    expect(tests.map(({ state }) => state)).to.deep.equal(Array(8).fill('passed'));
    expect(run.test('rows').state).to.equal('failed');
  });

  it('says that a source file is gone only where its snapshots exist', () => {
    expect(run.report.snapshots.notes.join()).to.include('changed.md').and.not.include('never stored');
  });

  it('lists the tests that exceed reportSlowerThan', () => {
    expect(run.stdout).to.match(/SLOW \d+ms: dawdles/);
  });
});

describe('Web Test Runner, with a coverage threshold,', () => {
  let run;
  before(async () => {
    const threshold = '{ statements: 0, branches: 0, functions: 0, lines: 97 }';
    run = await browserProject({
      ...COMPILED,
      'web-test-runner.config.js': webTestRunnerConfig(
        `coverage: true, coverageConfig: { threshold: ${threshold} }`,
        '{}',
      ),
      'src/cart.js': 'export function unused() {\n  return 1;\n}\n',
      'test/a.js': `${SPEC}\nimport '../src/cart.js';`,
    }).webTestRunner();
  });

  itMapsPlaces(() => run);

  it('names the measure that missed it, and the report', () => {
    expect(run.stdout.match(/% of \w+ is below.*/g)).to.deep.equal([
      '% of lines is below the threshold of 97%',
    ]);
    expect(run.stdout).to.include('coverage/lcov-report/index.html');
  });
});

describe('a map without columns under Node', () => {
  it('gives no column and no caret', async () => {
    const { test } = await project({
      'a.js': "it('x', () => { throw new Error('no'); });\n//# sourceMappingURL=a.js.map",
      'a.js.map': mapOf('a.ts', 'AACA'),
      'a.ts': "\nit('x', () => { throw new Error('no'); });",
    }).lucid(['a.js']);
    const { location, code } = test('x').failure;
    expect([location, code.caret]).to.deep.equal([{ file: 'a.ts', line: 2 }, undefined]);
  });
});

describe('Firefox', () => {
  /** With these, Firefox looks up no name and calls no service of its own. */
  const OFFLINE = {
    'network.dns.disabled': true,
    'network.trr.mode': 5,
    'network.proxy.type': 0,
    'network.captive-portal-service.enabled': false,
    'network.connectivity-service.enabled': false,
    'datareporting.policy.dataSubmissionEnabled': false,
  };

  it('reports under Karma what Node reports', async function () {
    const firefox = findFirefox();
    if (!firefox) this.skip();
    const app = browserProject({
      'karma.conf.cjs': `function Firefox(baseBrowserDecorator) {
          baseBrowserDecorator(this);
          this._getCommand = () => ${JSON.stringify(firefox)};
          this._getOptions = (url) => ['--headless', '--no-remote', '--profile', __dirname + '/profile', url];
        }
        ${karmaConfig(`browsers: ['Firefox'],
          plugins: [require('karma-mocha'), require('mocha-lucid/karma'), { 'launcher:Firefox': ['type', Firefox] }],`)}`,
      'profile/user.js': Object.entries(OFFLINE)
        .map(([name, value]) => `user_pref("${name}", ${value});\n`)
        .join(''),
      'test/shared.js': sharedSpec('var { assert, expect } = chai;'),
    });
    const { code, report } = await app.karma({ HOME: app.folder });
    const underNode = await essenceUnderNode();
    const verdictOf = ({ failure, ...rest }) => ({ ...rest, isExplained: failure?.explanation.length > 0 });
    expect(essenceOf(report).map(verdictOf)).to.deep.equal(underNode.map(verdictOf));
    // Firefox words its own errors otherwise.
    const isAlike = ({ failure }) => !/JSON/.test(JSON.stringify(failure?.explanation));
    expect(essenceOf(report).filter(isAlike)).to.deep.equal(underNode.filter(isAlike));
    expect([code, report.incomplete]).to.deep.equal([1, undefined]);
  });
});
