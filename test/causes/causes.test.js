import { expect } from 'chai';
import { join } from 'node:path';
import { PARALLEL, project, ROOT, spec } from '../support/project.js';

const SHOP = `export const price = (cart) => cart.items.length;
export const check = (isFine, message) => { if (!isFine) throw new Error(message); };`;

const cases = (count, title, body) =>
  Array.from({ length: count }, (_, n) => `it('${title} ${n}', ${body(n)});`).join('\n');

const FILES = {
  'shop.js': SHOP,
  'a.js': spec(`import { check, price } from './shop.js';
${cases(13, 'column', (n) => `() => { expect({ at: [{ column: ${n} }] }).to.eql({ at: [{ column: ${n + 1} }] }); }`)}
it('column and row', () => { expect({ at: [{ column: 1, row: 5 }] }).to.eql({ at: [{ column: 2, row: 1 }] }); });
${cases(2, 'price', () => '() => price({})')}
${cases(2, 'stock', (n) => `() => check(false, 'no stock of ${['tea', 'rice'][n]} today')`)}
it('closed', () => check(false, 'closed'));
${cases(2, 'number', (n) => `() => { expect(${n}).to.equal(${n + 1}); }`)}`),
  'b.js': spec(`import { price } from './shop.js';
it('price b', () => price({}));
${cases(3, 'quote', (n) => `() => { expect('a "b${n}" c').to.equal("a 'b${n}' c"); }`)}
${cases(2, 'missing', (n) => `() => { const res = { status: 404, body: 'no ${n}' }; expect(res.status).to.equal(200); }`)}
${cases(2, 'broken', (n) => `() => { const res = { status: 500, body: '${['no disk', 'no view'][n]}' }; expect(res.status).to.equal(200); }`)}
${cases(2, 'hang', () => 'function (done) { this.timeout(5); }')}`),
};

const tableOf = (text) =>
  /failing, of \d+ causes\n.*\n\n([^]*?)\n\n/
    .exec(text)[1]
    .split('\n')
    .map((row) => row.trim());
const sectionsOf = (text) => text.slice(text.search(/\d+ failing/)).match(/^ {2}\d+\) .*/gm);
const report = (shop, ...args) => shop.node([join(ROOT, 'dist/cli.js'), 'report', ...args]);

describe('causes', () => {
  let shop, run;
  before(async () => {
    shop = project(FILES);
    run = await shop.lucid(['-O', 'junit=r.xml,github=true', 'a.js', 'b.js'], {
      GITHUB_STEP_SUMMARY: 'summary.md',
    });
  });

  it('lead the report, with the errors from the source first', () => {
    expect(run.stdout).to.include('31 failing, of 12 causes');
    expect(tableOf(run.stdout).slice(0, 7)).to.deep.equal([
      "3  TypeError: Cannot read properties of undefined (reading 'length')  shop.js:1",
      '2  Error: no stock of … today  shop.js:2',
      '1  Error: closed  shop.js:2',
      '13  .at[0].column is 1 too low',
      String.raw`3  the value has '"' in place of '\''`,
      '2  expected status 200, got 404',
      '2  timed out, with nothing pending',
    ]);
  });

  it('never hide a failure that differs in kind', () => {
    const shown = sectionsOf(run.stdout).map((heading) => heading.replace(/.*\) /, ''));
    expect(shown).to.include.members([
      'column and row',
      'closed',
      'number 0',
      'number 1',
      'broken 0',
      'broken 1',
    ]);
    expect(shown).to.have.lengthOf(12);
  });

  it('list the other tests with their own lines and words, and say what prints them', () => {
    expect(run.stdout)
      .to.include('16) price 1  a.js:18\n')
      .and.include('18) stock 1  a.js:20  Error: no stock of rice today\n')
      .and.include('The same cause hit 12 more tests (-O maxDiffSize=0 prints each):');
  });

  it('are in the job summary, while JUnit keeps each failure', () => {
    expect(shop.read('summary.md'))
      .to.include('of 12 causes')
      .and.include('<b>13</b> .at[0].column is 1 too low');
    expect(shop.read('r.xml').match(/<(?:failure|error) /g)).to.have.lengthOf(31);
  });

  it('are the same from workers and from merged shards', async () => {
    const parallel = await shop.lucid([...PARALLEL, '-O', 'maxDiffSize=0', 'a.js', 'b.js']);
    expect(sectionsOf(parallel.stdout)).to.have.lengthOf(31);
    const { tests, stats } = parallel.report;
    for (const file of ['a.js', 'b.js']) {
      const own = tests.filter((test) => test.file === file);
      const shard = { ...parallel.report, tests: own, stats: { ...stats, failures: own.length } };
      shop.write({ [`${file}on`]: JSON.stringify(shard) });
    }
    const [merged, all] = await Promise.all(
      [[], ['--all']].map((flags) => report(shop, 'a.json', 'b.json', ...flags)),
    );
    expect(tableOf(merged.stdout)).to.deep.equal(tableOf(run.stdout));
    expect(sectionsOf(all.stdout)).to.have.lengthOf(31);
  });

  it('are found in a report that an earlier release saved', async () => {
    const isNew = (key) => ['thrown', 'gist', 'timeout'].includes(key);
    shop.write({ 'old.json': JSON.stringify(run.report, (key, value) => (isNew(key) ? undefined : value)) });
    const table = tableOf((await report(shop, 'old.json')).stdout);
    expect(table).to.include.members([tableOf(run.stdout)[0], '2  expected status 200, got 404']);
  });

  it("take no more lines than spec's, even if most are different", async () => {
    const body = (n) => `() => {\n  expect({ f${Math.max(n, 1)}: 1 }).to.eql({ f${Math.max(n, 1)}: 2 });\n}`;
    const many = project({ 'a.js': spec(`describe('shop', () => {\n${cases(25, 'field', body)}\n});`) });
    const [plain, ours] = await Promise.all([many.mocha(['a.js']), many.lucid(['a.js'])]);
    expect(ours.stdout.split('\n').length).to.be.at.most(plain.stdout.split('\n').length);
    expect(sectionsOf(ours.stdout)).to.have.lengthOf(24);
    expect(ours.stdout).to.include('The other causes are in brief').and.include('f24: 2');
  });

  it('are one where only the way to a value, a request or a soft miss differs', async () => {
    const { stdout } = await project({
      'shop.js': SHOP,
      'a.js': spec(`import http from 'node:http'; import { price } from './shop.js';
const [low, right] = [1, 2].map((column) => ({ at: [{ column }] }));
it('bare', () => expect(low).to.eql(right));
it('in a list', () => expect([low]).to.eql([right]));
it('included', () => expect({ errors: [low] }).to.deep.include({ errors: [right] }));
it('elsewhere', () => expect({ to: [{ column: 1 }] }).to.eql({ to: [{ column: 2 }] }));
it('throws', () => price({}));
it('misses first', () => { expect.soft(1).to.equal(2); price({}); });
const server = http.createServer(() => {});
before((done) => { server.listen(0, '127.0.0.1', done); });
after(() => server.close().closeAllConnections());
for (const [method, path] of [['GET', '/tea'], ['PUT', '/rice']])
  it(method, (done) => {
    http.request({ host: '127.0.0.1', port: server.address().port, method, path }).on('error', () => {}).end();
  }).timeout(300);`),
    }).lucid(['a.js']);
    expect(tableOf(stdout.replace(/0\.1:\d+/g, '0.1'))).to.deep.equal([
      "2  TypeError: Cannot read properties of undefined (reading 'length')  shop.js:1",
      '3  ….at[…].column is 1 too low',
      '2  timed out, waiting for a request to http://127.0.0.1',
      '1  .to[0].column is 1 too low  a.js:7',
    ]);
    expect(stdout)
      .to.match(/misses first .*, one of 2 failures/)
      .and.match(/PUT .*waiting for PUT .*\/rice/);
  });

  it('name the captures of the tests that they list', async () => {
    const saved = structuredClone(run.report);
    saved.tests.find(({ titlePath }) => titlePath[0] === 'price 1').captures = [
      { description: 'price 1', failed: true, html: 'failures/0002.html' },
    ];
    shop.write({ 'captured.json': JSON.stringify(saved) });
    expect((await report(shop, 'captured.json')).stdout).to.match(/price 1 .*\n +page: failures\/0002.html/);
  });

  it('fold nothing but exact repeats where few tests fail', async () => {
    const { stdout } = await shop.lucid(['-g', 'column [0-4]$', 'a.js']);
    expect(stdout).to.include('5 failing\n');
    expect(sectionsOf(stdout)).to.have.lengthOf(5);
  });

  it('are one for the tests of a loop, and apart where a shared function fails on other values', async () => {
    const { stdout } = await project({
      'a.js': spec(`const limit = 1; function fits(size) {
          expect(size < limit).to.be.true; }
        for (let n = 2; n < 10; n++) it('loop ' + n, () => { expect(n < limit).to.be.true; });
        it('large', () => { fits(20); });
        it('larger', () => { fits(30); });`),
    }).lucid(['a.js']);
    expect(tableOf(stdout).map((row) => row.replace(/ .* /, ' '))).to.deep.equal([
      '8 a.js:4',
      '1 a.js:3',
      '1 a.js:3',
    ]);
  });
});
