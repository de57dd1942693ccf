import { expect } from 'chai';
import { withLucid } from 'mocha-lucid/web-test-runner';
import { browserProject, webTestRunnerConfig } from '../support/runners.js';
import { essenceOf, essenceUnderNode, sharedSpec } from './same-as-node.js';

const MATCHERS =
  "import { expect, use } from 'chai'; import matchers from 'mocha-lucid/chai'; use(matchers);";

describe('Web Test Runner', () => {
  describe('with several specs at once', () => {
    let app, run;
    before(async () => {
      const options = `{ captures: true, prune: true, pathResolver: (base, title) => base + '/kept/' + title + '.json',
        snapshotFormat: { serialize: (name, suite) => JSON.stringify({ name, suite }), deserialize: JSON.parse } }`;
      const snapshots = { same: [{ code: '1' }], gone: [{ code: '2' }] };
      app = browserProject({
        'web-test-runner.config.js': webTestRunnerConfig(
          "files: 'test/*.{js,html}', concurrency: 2, coverage: true",
          options,
        ),
        'kept/cart.json': JSON.stringify({ name: 'cart', suite: { children: {}, snapshots } }),
        'test/shared.js': sharedSpec("import { assert, expect } from 'chai';"),
        'test/open-wc.js': `import { expect, fixture } from '@open-wc/testing';
          it('takes Chai from open-wc', async () => {
            const host = await fixture('<div></div>');
            host.attachShadow({ mode: 'open' }).innerHTML = '<b>shadow ' + 6 * 7 + '</b>';
            expect(host).dom.to.equal('<div></div>');
            expect({ a: 1 }).to.have.keys('b');
          });`,
        'test/matchers.js': `${MATCHERS}
          import { checkError } from 'mocha-lucid/errors';
          describe('cart', () => {
            it('same', () => { expect(1).to.matchSnapshot(); });
            it('new', () => { console.log('from the', { page: 1 }); expect(document.createElement('hr')).to.matchSnapshot(); });
            it('strays', (done) => { expect(1).to.be.ok; Promise.reject(new Error('stray')); setTimeout(done, 50); });
            it('matches', () => {
              expect({ a: 1, b: 2 }).to.shallowDeepEqual({ a: 1 });
              expect(checkError).to.be.a('function');
              expect(new RangeError('a')).to.be.same.error(new TypeError('a'));
            });
          });`,
        'src/sum.js': 'export const sum = (a, b) => a + b;\n',
        'test/page.html': `<html><body><script type="module">
          import { runTests } from '@web/test-runner-mocha'; import { expect } from 'chai'; import { sum } from '../src/sum.js';
          runTests(() => { it('is in HTML', () => { expect(sum(1, 2)).to.equal(4); }); });
        </script></body></html>`,
        'test/unloadable.js': "it('fine', () => {}); throw new Error('no ' + 'module');",
      });
      run = await app.webTestRunner();
    });

    it('reports what Node reports', async () => {
      expect(essenceOf(run.report)).to.deep.equal(await essenceUnderNode());
    });

    it('counts and explains the Chai of @open-wc/testing', () => {
      expect(run.test('takes Chai from open-wc')).to.nested.include({
        assertions: 2,
        'failure.location.line': 6,
      });
      expect(run.stdout).to.match(/1 missing, 1 extra/);
    });

    it('finds the line in a spec that is a page', () => {
      expect(run.test('is in HTML').failure.location).to.include({ file: 'test/page.html', line: 3 });
    });

    it("keeps our code out of the runner's coverage", () => {
      expect(app.read('coverage/lcov.info')).to.include('SF:src/sum.js').and.not.include('lucid__');
      expect(run.stdout).to.match(/coverage: [\d.]+% of statements/);
    });

    it('has the matchers, and prints the console', () => {
      expect(run.test('matches')).to.include({ assertions: 3, state: 'failed' });
      expect(run.test('matches').failure.explanation).to.have.length.above(1);
      expect(run.stdout).to.include('from the { page: 1 }');
    });

    it('prints a stray rejection without our frames', () => {
      expect(run.stdout)
        .to.match(/Error: stray\n.*matchers\.js/)
        .and.not.include('__mocha-lucid__');
    });

    it("captures shadow roots, and the browser's own screenshot", () => {
      const [{ html, screenshot }] = run.test('takes Chai from open-wc').captures;
      expect(app.read(html)).to.include('<template shadowrootmode="open"><b>shadow 42</b>');
      expect(app.read(screenshot)).to.include('PNG');
    });

    it('fails for a spec that does not load, and then writes snapshots but prunes none', () => {
      expect(run.code).to.equal(1);
      expect(run.report.hookFailures.map(({ file }) => file)).to.have.members([
        'test/shared.js',
        'test/unloadable.js',
      ]);
      expect(
        run.report.hookFailures.find(({ file }) => file === 'test/unloadable.js').failure.message,
      ).to.include('no module');
      expect(app.json('kept/cart.json').suite.snapshots).to.have.keys('same', 'gone', 'new');
    });
  });

  it("explains each hook's own uncaught error, and keeps a promise's assertion with its test", async () => {
    const { report, test } = await browserProject({
      'web-test-runner.config.js': webTestRunnerConfig('', '{}'),
      'test/a.js': `import { assert, expect, use } from 'chai'; import promised from 'chai-as-promised'; use(promised);
        it('isRejected', () => assert.isRejected(Promise.reject(new Error('no'))));
        it('becomes', () => assert.becomes(Promise.resolve(1), 1));
        let settle;
        it('does not await', () => { expect(new Promise((resolve) => (settle = resolve))).to.eventually.equal(2); });
        it('is next', (done) => { expect(1).to.be.ok; settle(1); setTimeout(done); });
        for (const id of ['first', 'second']) describe(id, () => {
          before((done) => void setTimeout(() => { throw Object.assign(new Error('boom'), { id }); }));
          it('waits', () => {});
        });`,
    }).webTestRunner();
    for (const title of ['isRejected', 'becomes', 'is next'])
      expect(test(title), title).to.deep.include({ assertions: 1, warnings: [] });
    expect(test('does not await').warnings.at(-1).detail).to.equal('it failed: expected 1 to equal 2');
    const ids = report.hookFailures.map(
      ({ failure }) => /first|second/.exec(JSON.stringify(failure.explanation))?.[0],
    );
    expect(ids).to.deep.equal(['first', 'second']);
  });

  it('fails for a page that reloads, keeps the results before it, and names the groups of a spec', async () => {
    const app = browserProject({
      'web-test-runner.config.js': webTestRunnerConfig(
        "concurrency: 1, groups: [{ name: 'again', files: 'test/b.js' }]",
        '{ prune: true }',
      ),
      'test/__snapshots__/b.js.md': '#### `twice`\n\n```\n1\n```\n',
      'test/b.js': `${MATCHERS} it('twice', () => { expect(1).to.matchSnapshot(); });`,
      'test/__snapshots__/a.js.md': '#### `gone`\n\n```\n1\n```\n',
      'test/a.js': `${MATCHERS} it('fine', () => { expect(1).to.be.ok; }); it('reloads', (done) => { location.reload(); });`,
    });
    const { code, report } = await app.webTestRunner();
    expect([code, report.stats.passes]).to.deep.equal([1, 3]);
    expect(report.tests.map(({ titlePath }) => titlePath.join(' › '))).to.include.members([
      'Chrome (default) › twice',
      'Chrome (again) › twice',
    ]);
    expect(report.snapshots.matched).to.be.above(0);
    expect(app.read('test/__snapshots__/b.js.md')).to.not.include('Chrome');
    expect(report.incomplete).to.include('reloaded');
    expect(app.read('test/__snapshots__/a.js.md')).to.include('gone');
  });

  it('runs the example, and fails it only for a report that cannot be written', async () => {
    const app = browserProject().copy('examples/web-test-runner');
    const passed = await app.webTestRunner();
    expect([passed.code, passed.report.stats.assertions]).to.deep.equal([0, 2]);
    const unwritten = await app.webTestRunner({ LUCID_JUNIT: 'package.json/junit.xml' });
    expect(unwritten)
      .to.include({ code: 1 })
      .and.property('stderr')
      .includes('cannot write the junit report');
  });

  it('refuses a configuration that is no object', () => {
    expect(() => withLucid(() => ({}))).to.throw(/both as objects/);
  });
});
