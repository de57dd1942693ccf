import fs from 'node:fs';
import { expect } from 'chai';
import fc from 'fast-check';
import { renderAnnotations, renderJobSummary } from '../../build/render/github.js';
import { renderHtml } from '../../build/render/html/html-page.js';
import { renderJunit } from '../../build/render/junit.js';
import { summaryLines } from '../../build/render/terminal/summary.js';
import { emptyReport } from '../../build/report/collector.js';
import { mergeReports } from '../../build/report/merge.js';
import { hasFailed, plainFailure } from '../../build/report/order.js';
import { LUCID, PARALLEL, project, ROOT } from '../support/project.js';
import { parseXml } from '../support/xml.js';

const test = (titlePath, more) => ({
  titlePath,
  file: 'a.js',
  state: 'passed',
  duration: 0,
  assertions: 0,
  checks: 0,
  warnings: [],
  ...more,
});
const failed = (message, line) =>
  test([message], {
    state: 'failed',
    failure: { ...plainFailure('Error', message), location: { file: 'a.js', line } },
  });
const reportOf = (tests, more) => ({ ...emptyReport(), tests, ...more });
const junitOf = (report, isStrict = false) => parseXml([...renderJunit(report, isStrict)].join(''));
const casesOf = (report) => junitOf(report).children.flatMap(({ children }) => children);
const namesOf = (tests) => casesOf(reportOf(tests)).map(({ attributes }) => attributes.name);

describe('JUnit', () => {
  it('adds to a name only what tells it from another', () => {
    const tests = [test(['a', 'x']), test(['a', 'y']), test(['b', 'x']), test(['b', 'x'], { file: 'b.js' })];
    expect(namesOf(tests)).to.deep.equal(['a › x', 'y', 'b › x (a.js)', 'b › x (b.js)']);
    expect(namesOf([test(['x']), test(['x']), test(['x (2)'])])).to.deep.equal(['x', 'x (3)', 'x (2)']);
  });

  it('never repeats a name', () => {
    const title = fc.constantFrom(
      '',
      ' ',
      'x',
      'x ',
      'x (2)',
      'x › x',
      'x (a.js)',
      '\n',
      '\\n',
      '(untitled)',
    );
    const one = fc.tuple(fc.array(title, { maxLength: 3 }), fc.constantFrom('', 'a.js', 'b.js'));
    const law = fc.property(fc.array(one, { maxLength: 30 }), (all) => {
      const names = namesOf(all.map(([titles, file]) => test(titles, { file })));
      expect(new Set(names.map((name) => name.trim()).filter(Boolean)).size).to.equal(all.length);
    });
    fc.assert(law, { seed: 1, numRuns: 300 });
  });

  it('has a message for each failure', () => {
    const cases = casesOf(reportOf([failed('\n \r\n  second\r\nthird'), failed(''), failed('\x1B[31m\n')]));
    expect(cases.map(({ children }) => children[0].attributes.message)).to.deep.equal([
      'second',
      'Error',
      'Error',
    ]);
  });

  it('leaves out three attributes with junitStrict', () => {
    const root = junitOf(reportOf([test(['x'])], { counted: true }), true);
    expect(root.attributes).to.have.keys('name', 'tests', 'failures', 'errors', 'time');
    expect(root.children[0].children[0].attributes).to.have.keys('name', 'classname', 'time');
  });

  for (const [kind, flags] of [
    ['serial', []],
    ['parallel', PARALLEL],
  ]) {
    it(`counts hooks and retries in the time of their suite: ${kind}`, async () => {
      const shop = project({
        'a.js': `const wait = () => new Promise((resolve) => setTimeout(resolve, 101));
          describe('outer', () => { before(wait); describe('inner', () => { afterEach(wait); after(wait); it('x', () => {}); }); });
          describe('retried', () => { let tries = 0; it('y', async () => { if (tries++ === 0) { await wait(); throw new Error('no'); } }).retries(1); });`,
      });
      const { report } = await shop.lucid([...flags, '-O', 'junit=j.xml', 'a.js']);
      const [inner, retried] = parseXml(shop.read('j.xml')).children.map(({ attributes }) =>
        Number(attributes.time),
      );
      expect(inner).to.be.at.least(0.3);
      expect(retried).to.be.at.least(0.1);
      expect(Date.parse(report.suites[1].start) - Date.parse(report.suites[0].start)).to.be.at.least(300);
    });
  }
});

describe('annotations', () => {
  it('go to different failures first', () => {
    const tests = [
      failed('same', 1),
      failed('same', 1),
      failed('row', 1),
      failed('same', 2),
      failed('other', 3),
    ];
    const order = [...renderAnnotations(reportOf(tests, { incomplete: 'cut' }))].map((text) =>
      /(?:line=(\d),)?title=(\w+)/.exec(text).slice(1).join(''),
    );
    expect(order).to.deep.equal(['The', '1same', '3other', '1row', '2same', '1same']);
  });
});

describe('paths', () => {
  it("lead from the repository's root, also after a merge", async () => {
    const body = `globalThis.document = { documentElement: { outerHTML: '<p>' } };
      it('x', () => { throw new Error('no'); });`;
    const shop = project({ 'one/a.js': body, 'two/a.js': body });
    fs.mkdirSync(shop.path('.git'));
    const inside = (folder, ...args) =>
      shop.run('sh', ['-c', `cd ${folder} && exec "$@"`, 'sh', process.execPath, ...args]);
    const pathsIn = (text) =>
      Array.from(text.matchAll(/(?:::error file=|ATTACHMENT\|)([^,\]]+)/g), ([, path]) => path);
    for (const name of ['one', 'two']) {
      const options = `github=true,captures=true,junit=j.xml,json=../${name}.json`;
      const { stdout } = await inside(name, shop.bin, ...LUCID, '-O', options, 'a.js');
      expect(pathsIn(stdout + shop.read(`${name}/j.xml`))).to.deep.equal([
        `${name}/a.js`,
        `${name}/failures/snapshots/0001.html`,
      ]);
    }
    const { stdout } = await inside(
      'two',
      `${ROOT}dist/cli.js`,
      'report',
      '../one.json',
      '../two.json',
      '--github',
      '--junit',
      'all.xml',
    );
    expect(pathsIn(stdout + shop.read('two/all.xml'))).to.deep.equal([
      'one/a.js',
      'two/a.js',
      'one/failures/snapshots/0001.html',
      'two/failures/snapshots/0001.html',
    ]);
  });
});

describe('every output', () => {
  const outputsOf = (report) => ({
    terminal: JSON.stringify(summaryLines(report)),
    junit: [...renderJunit(report, false)].join(''),
    html: renderHtml(report, { folder: '.', embeds: false }).replace(/<style>[^]*<\/style>/, ''),
    summary: renderJobSummary(report),
  });
  const RED = { terminal: /"fail"/, junit: /<(?:failure|error) /, html: /<h1 class="fail"/, summary: /❌/ };

  it('is red exactly where the run failed', () => {
    const hook = {
      titlePath: ['global teardown'],
      file: '',
      position: 0,
      failure: plainFailure('Error', 'no'),
    };
    for (const [isRed, more] of [
      [false, {}],
      [true, { incomplete: 'cut' }],
      [true, { hookFailures: [hook] }],
      [true, { stats: { ...emptyReport().stats, failures: 1 } }],
      [true, { tests: [test(['x'], { state: 'failed' })] }],
    ]) {
      const report = reportOf([test(['fine']), test(['left'], { state: 'not-run' })], more);
      expect(hasFailed(report)).to.equal(isRed);
      for (const [name, text] of Object.entries(outputsOf(report)))
        expect(RED[name].test(text), name).to.equal(isRed);
    }
  });

  it('says that a dry run is one', async () => {
    const { report } = await project({ 'a.js': "it('x', () => {});" }).lucid(['--dry-run', 'a.js']);
    for (const text of [...Object.values(outputsOf(report)), ...renderAnnotations(report)])
      expect(text).to.match(/dry run/i);
    expect(junitOf(report).attributes.skipped).to.equal('1');
    const mixed = mergeReports([report, reportOf([test(['y'])])]);
    expect([mixed.dryRun, ...mixed.tests.map(({ state }) => state)]).to.deep.equal([
      undefined,
      'not-run',
      'passed',
    ]);
  });
});
