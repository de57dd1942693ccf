import fs from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { browserProject, karmaConfig, PACKAGES } from '../support/runners.js';
import { essenceOf, essenceUnderNode, sharedSpec } from './same-as-node.js';

const GLOBAL = 'var { assert, expect } = chai;';
// The tests' mocha-lucid is a link, from which the import alone would find another Chai.
const BUNDLED = `import * as chai from 'chai'; import { attach } from 'mocha-lucid/browser'; attach(chai); import { assert, expect, use } from 'chai'; import matchers from 'mocha-lucid/chai'; use(matchers);`;

const stored = (suite, tests) =>
  `# \`${suite}\`\n\n${Object.entries(tests)
    .map(([title, text]) => `#### \`${title}\`\n\n\`\`\`\n${text}\n\`\`\`\n\n`)
    .join('')}`;

describe('Karma', () => {
  describe('with a global Chai, in two browsers', () => {
    let app, run;
    before(async () => {
      app = browserProject({
        'karma.conf.cjs':
          karmaConfig(`browsers: ['One', 'Two'], urlRoot: '/karma/', lucid: { junit: 'junit.xml' },
          failureSnapshots: { snapshotNamePadding: 2 }, client: { failureSnapshots: { hideFunctionsFrom: ['z.js'] } },`),
        'test/shared.js': sharedSpec(GLOBAL),
        'test/z.js': `describe('page', () => {
          afterEach(window.ensureFailureSnapshot);
          afterEach(() => document.querySelector('li')?.remove());
          it('shows markup', () => {
            const item = document.body.appendChild(document.createElement('li'));
            item.textContent = 'tea ' + 6 * 7;
            console.log('from the', 'page');
            expect([item]).to.deep.equal([]);
          });
          it('collects', async () => {
            const { collectFailureSnapshot } = window.__failure_snapshots__;
            await collectFailureSnapshot({ description: 'by hand', snapshot: '<p>by hand</p>', pass: true });
          });
          it('disturbs nothing', () => {
            const seen = (window.seen = []);
            customElements.define('x-cart', class extends HTMLElement {
              constructor() { super(); seen.push('made'); this.attachShadow({ mode: 'open' }).innerHTML = '<p style="width:40px;height:40px;margin:0;background:red"></p>'; }
              get shadowRoot() { seen.push('getter'); }
            });
            document.body.insertAdjacentHTML('beforeend', '<x-cart @click="a" style="position:absolute;top:0;left:0"></x-cart><img src="none.png">\\x01');
            for (const name of ['querySelectorAll', 'getAttribute']) {
              const original = Element.prototype[name];
              Element.prototype[name] = function (...args) { seen.push(name); return original.apply(this, args); };
            }
            new MutationObserver(() => seen.push('mutation')).observe(document, { subtree: true, childList: true, attributes: true });
            const { fetch } = window;
            window.fetch = (...args) => { seen.push('fetch'); return fetch(...args); };
            return __failure_snapshots__.takeFailureSnapshot().then(async ({ snapshot, screenshot, note }) => {
              expect([seen, note]).to.deep.equal([['made'], undefined]);
              expect(snapshot).to.include('background:red');
              const picture = Object.assign(new Image(), { src: 'data:image/png;base64,' + screenshot });
              await picture.decode();
              const context = new OffscreenCanvas(50, 50).getContext('2d');
              context.drawImage(picture, 0, 0);
              expect([...context.getImageData(20, 20, 1, 1).data]).to.deep.equal([255, 0, 0, 255]);
            });
          });
        });`,
      });
      run = await app.karma();
    });

    it('reports what Node reports, for each browser under its name', async () => {
      const names = [...new Set(run.report.tests.map(({ titlePath }) => titlePath[0]))];
      expect(names).to.have.lengthOf(2);
      for (const name of names) {
        const its = (entries) => entries.filter(({ titlePath }) => titlePath[0] === name);
        const { tests, hookFailures } = run.report;
        expect(name).to.match(/^Chrome/);
        expect(essenceOf({ tests: its(tests), hookFailures: its(hookFailures) })).to.deep.equal(
          await essenceUnderNode(),
        );
      }
      expect([run.code, run.report.incomplete]).to.deep.equal([1, undefined]);
      expect(app.read('junit.xml')).to.include('<failure');
    });

    it("prints elements as markup, and the page's console", () => {
      expect(run.stdout).to.include('<li>tea 42</li>').and.include("LOG: 'from the', 'page'");
    });

    it('captures before afterEach, with the settings and globals of karma-failure-snapshots', () => {
      const [{ html, screenshot }, ...others] = run.test('shows markup').captures;
      expect([html, others]).to.match(/^failures\/chrome-headless\/snapshots\/\d\d\.html,$/);
      expect(app.read(html)).to.include('tea 42');
      expect(app.read(screenshot)).to.include('PNG');
      expect(app.read('failures/index.html')).to.include('by hand');
    });

    it('draws the page without running its code or changing it', () => {
      expect(run.test('disturbs nothing').failure?.message).to.equal(undefined);
      expect(run.test('disturbs nothing').state).to.equal('passed');
    });
  });

  it('explains a Chai that is copied into the project, and writes nothing that a page makes up', async () => {
    const ledger = {
      spec: 'a.js',
      matched: [],
      topTitles: [],
      isShared: false,
      notes: [],
      changes: [{ titlePath: ['a'], index: 0, text: 'x' }],
    };
    const edit = { place: 'a', file: 'test/a.js', line: 1, text: 'x', edit: { start: 0, end: 5, text: 'x' } };
    const events = [
      { kind: 'snapshot-ledger', ledger: { ...ledger, file: 'notes.md' } },
      { kind: 'snapshot-ledger', ledger: { ...ledger, file: '__snapshots__/../../__snapshots__/a.md' } },
      { kind: 'inline-ledger', ledger: { matched: 0, calls: [edit], sources: { 'test/a.js': 'x' } } },
      {
        kind: 'page',
        subject: { description: 'a', stack: '', failed: true },
        page: { snapshot: 'x', browser: '../up' },
      },
    ];
    const spec = `${GLOBAL} it('differs', () => {
      __karma__.info({ lucid: ${JSON.stringify(JSON.stringify(events))} });
      __karma__.info({ lucid: '[{ "kind": "capture" }]' });
      expect({ a: 1 }).to.have.keys('b');
    });`;
    const app = browserProject({
      // Karma would exit with 0 here, so the exit code is ours.
      'karma.conf.cjs': karmaConfig(
        "files: ['lib/*.js', 'test/*.js'], failOnFailingTestSuite: false, frameworks: ['mocha', 'mocha-lucid'],",
      ),
      'lib/vendor.js': fs.readFileSync(join(PACKAGES, 'chai4/chai.js')),
      'test/a.js': spec,
    });
    const { code, stderr, stdout } = await app.karma();
    expect(stdout).to.match(/1 missing, 1 extra/);
    expect(stderr).to.not.include('did not count');
    expect(stderr.match(/is in no snapshot folder|cannot be read/g)).to.have.lengthOf(3);
    expect(['notes.md', '../__snapshots__', 'up'].filter(app.has)).to.deep.equal([]);
    expect([code, app.read('test/a.js')]).to.deep.equal([1, spec]);
  });

  it('writes the files under another reporter, and warns on the standard error', async () => {
    const app = browserProject({
      'karma.conf.cjs': karmaConfig("reporters: ['dots'], lucid: { junit: 'junit.xml', captures: true },"),
      'test/a.js': `${GLOBAL} it('differs', () => { expect({ a: 1 }).to.have.keys('b'); });\nit('is idle', () => {});`,
    });
    const { code, stdout, stderr, report } = await app.karma({ GITHUB_ACTIONS: 'true' });
    expect([code, ...report.tests.map(({ state }) => state)]).to.deep.equal([1, 'failed', 'passed']);
    expect(app.read('junit.xml')).to.include('1 missing, 1 extra');
    expect(app.read('failures/index.html')).to.include('differs');
    expect(stdout)
      .to.include('Executed 2 of 2 (1 FAILED)')
      .and.not.match(/passing|⚠/);
    expect(stderr.match(/⚠ \S+|::|test\/a\.js:\d/g)).to.deep.equal(['⚠ no-assertions:', 'test/a.js:2']);
  });

  it('maps scripts that a middleware serves, and says that Karma did not count a second done()', async () => {
    const spec = (name) => `it('${name}', (done) => { chai.assert(true); done(); done(); });`;
    const app = browserProject({
      // Each script is its source, one line up. One map is kept as karma-esbuild does, and one in a formatter.
      'karma.conf.cjs': `${karmaConfig(`middleware: ['bundles'],
        files: [${JSON.stringify(join(PACKAGES, 'chai4/chai.js'))}, { pattern: 'out/*.js', served: false }],
        formatError: (text) => text.replace(/[^(]*out.b[.]js[^:]*:1:/, 'src/b.js:2:1 <- $&'),`)}
        const sourcemap = { version: 3, names: [], sources: [__dirname + '/src/a.js'], mappings: 'AACA' };
        const serve = ({ url }, response, next) => {
          const [, name] = /out.(\\w[.]js)/.exec(url) ?? [];
          if (name) response.end(require('fs').readFileSync('src/' + name, 'utf8').trim());
          else next();
        };
        const configure = module.exports;
        module.exports = (config) => {
          configure(config);
          config.plugins.push({
            'middleware:bundles': ['value', serve],
            karmaEsbuildBundlerMap: ['value', { has: (file) => file.endsWith('a.js'), get: () => ({ sourcemap }) }],
          });
        };`,
      'out/a.js': '',
      'out/b.js': '',
      'src/a.js': `\n${spec('a')}`,
      'src/b.js': `\n${spec('b')}`,
    });
    const { code, stdout, stderr } = await app.karma();
    expect(stdout).to.include('src/a.js:2\n').and.include('src/b.js:2:1');
    expect(stdout.match(/> 2 . it\('[ab]'/g)).to.have.lengthOf(2);
    expect([code, stderr.match(/Karma did not count/g)?.length]).to.deep.equal([0, 1]);
  });

  it("counts Browserify's Chai through a global, and maps its temporary bundle to the project", async () => {
    const { test } = await browserProject({
      'karma.conf.cjs':
        karmaConfig(`plugins: ['karma-mocha', 'karma-chrome-launcher', 'karma-browserify', 'mocha-lucid/karma'].map(require),
        frameworks: ['mocha-lucid', 'mocha', 'browserify'], files: ['test/a.js'],
        preprocessors: { 'test/a.js': ['browserify'] }, browserify: { debug: true },`),
      'test/a.js':
        "window.chai = require('chai4');\nit('differs', () => {\n  chai.expect(1).to.equal(2);\n});",
    }).karma();
    expect(test('differs')).to.nested.include({
      assertions: 1,
      'failure.location.file': 'test/a.js',
      'failure.location.line': 3,
    });
  });

  describe('with webpack', () => {
    const snapshotsOf = (settings, spec, more) =>
      browserProject({
        'karma.conf.cjs': karmaConfig(settings, { webpack: true }),
        'web/src/cart.js': '',
        'web/src/__snapshots__/cart.js.md': stored('src/cart.js', { same: 1, changed: 2, gone: 3 }),
        'web/test/cart.js': `${BUNDLED}
          describe('src/cart.js', () => {
            it('same', () => { expect(1).to.matchSnapshot(); });
            it('changed', () => { expect(22).to.matchSnapshot(); });
            ${spec}
          });`,
        ...more,
      });

    it('maps frames through the bundle, and follows the settings of karma-snapshot from its base path', async () => {
      const app = snapshotsOf(
        "basePath: 'web', webpack: { devtool: 'source-map', stats: 'none' }, snapshot: { update: '1', prune: true },",
        `it('inline', () => { expect(1).to.matchInlineSnapshot('1'); expect(2).to.matchInlineSnapshot('3'); });`,
        { 'web/test/shared.js': sharedSpec(BUNDLED).replace(/describe\('with a failed hook[^]*/, '});') },
      );
      const { report, test } = await app.karma();
      const inWeb = JSON.stringify((await essenceUnderNode()).slice(0, -2)).replaceAll(
        'test/shared',
        'web/test/shared',
      );
      expect(JSON.parse(JSON.stringify(essenceOf(report)))).to.deep.equal(JSON.parse(inWeb));
      expect(app.read('web/src/__snapshots__/cart.js.md')).to.equal(
        stored('src/cart.js', { same: 1, changed: 22 }),
      );
      expect(test('inline').failure.message).to.include('does not edit its spec');
    });

    it("prunes nothing after a reload, and finds lines under webpack's eval, which has no source map", async () => {
      const app = snapshotsOf(
        "basePath: 'web', webpack: { stats: 'none' }, snapshot: { prune: true },",
        `it('reloads', (done) => { location.reload(); });`,
      );
      const { code, report, test } = await app.karma();
      expect([code, test('same').state]).to.deep.equal([1, 'passed']);
      expect(report.incomplete).to.include('full page reload');
      expect(test('changed').failure.location).to.include({ file: 'web/test/cart.js', line: 4 });
      expect(app.read('web/src/__snapshots__/cart.js.md')).to.include('gone');
    });

    it('runs the example', async () => {
      const { code, report } = await browserProject().copy('examples/karma').karma({ CI: 'true' });
      expect([code, report.stats.assertions, report.snapshots.matched]).to.deep.equal([0, 2, 1]);
    });
  });

  it('starts each run of watch mode clean, and names the import once where the specs use a Chai that it cannot see', async () => {
    const app = browserProject({
      'karma.conf.cjs': karmaConfig(
        "singleRun: false, autoWatch: true, autoWatchBatchDelay: 50, lucid: { view: 'dots' },",
      ),
      'test/a.js': "it('fine', () => {});\nthrow new Error('no ' + 'fixture');",
    });
    const { child, printed, ended } = app.startKarma();
    try {
      await printed(/1 failing[^]*no fixture/);
      app.write({ 'test/a.js': "const expect = () => {}; it('one', () => expect(1)); it('two', () => {});" });
      await printed(/2 passing.*\n\n/);
    } finally {
      child.kill('SIGINT');
    }
    const { stderr } = await ended;
    expect(stderr.match(/mocha-lucid\/browser/g)).to.have.lengthOf(1);
    const { tests, hookFailures, incomplete, counted } = app.json('report.json');
    expect([tests.map(({ warnings }) => warnings), hookFailures, incomplete, counted]).to.deep.equal([
      [[], []],
      [],
      undefined,
      false,
    ]);
  });
});
