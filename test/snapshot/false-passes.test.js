import fs from 'node:fs';
import { expect } from 'chai';
import { counts, withSpec } from './support.js';

const CI = { CI: '1' };
const states = ({ report }) => report.tests.map(({ state }) => state);
const warningsOf = ({ report }) =>
  report.tests
    .filter(({ warnings }) => warnings?.some(({ kind }) => kind === 'vacuous'))
    .map(({ titlePath }) => titlePath[0]);

describe('a snapshot of a changed value', () => {
  const HEADERS = [
    '// Vitest Snapshot v1',
    '// Vitest Snapshot v1, https://vitest.dev/guide/snapshot.html',
    '// Jest Snapshot v1, https://goo.gl/fbAQLP',
    '// Jest Snapshot v1, https://jestjs.io/docs/snapshot-testing',
  ];

  it('fails for a backslash that is lost or gained, in each style', async () => {
    const body = `const text = 'a "cup"'.replaceAll('"', '\\\\'.repeat(process.env.N) + '"');
      snap('kept', 1); snap('file', text); it('call', () => { expect([text]).to.matchInlineSnapshot(); });`;
    const shop = withSpec(body);
    const specs = HEADERS.map((header, n) => {
      fs.copyFileSync(shop.path('a.js'), shop.path(`${n}.js`));
      shop.write({ [`__snapshots__/${n}.js.snap`]: `${header}\n\nexports[\`kept 1\`] = \`1\`;\n` });
      return `${n}.js`;
    });
    expect(counts(await shop.lucid(specs, { N: '1' }))).to.deep.equal({ matched: 4, written: 8 });
    const runs = [];
    for (const N of '103') runs.push(counts(await shop.lucid(specs, { ...CI, N })).matched);
    expect(runs).to.deep.equal([12, 4, 4]);
  });

  it('keeps its slot under a polling helper, and gives it up under a soft assertion', async () => {
    const shop = withSpec(`const { VALUE } = process.env;
      async function waitFor(check) {
        for (let n = 0; ; n++) try { return check(n); } catch (error) { if (n > 2) throw error; await null; }
      }
      const check = (value) => expect(value).to.matchSnapshot();
      it('never', () => waitFor(() => { check('first'); check(VALUE); }));
      it('late', async () => { await waitFor((n) => { check('first'); check(n < 2 ? VALUE : 'right'); }); check('last'); });
      it('twice', () => { try { expect(VALUE).to.matchSnapshot(); } catch { check(VALUE); } });
      describe('hooked', () => { afterEach(() => { assert.matchSnapshot('hook'); }); snap('x', VALUE); });
      it('soft', () => { for (const each of [VALUE, 'next']) expect.soft(each).to.matchSnapshot(); });`);
    expect(counts(await shop.lucid(['a.js'], { VALUE: 'right' }))).to.deep.equal({ written: 10 });
    const run = await shop.lucid(['a.js'], { VALUE: 'wrong' });
    expect([states(run), counts(run)]).to.deep.equal([
      ['failed', 'passed', 'failed', 'failed', 'failed'],
      { matched: 6 },
    ]);
  });

  it('keeps the slots of a loop, inside a polling helper and around one', async () => {
    const shop = withSpec(`const { LAST, MISSES } = process.env;
      const waitFor = (check) => new Promise((resolve, reject) => {
        (function attempt(n) {
          try { resolve(check(n < MISSES)); } catch (error) { n > 3 ? reject(error) : setTimeout(attempt, 0, n + 1); }
        })(0);
      });
      it('inside', () => waitFor((isEarly) => {
        for (const each of ['a', 'b', isEarly ? 'early' : LAST]) expect(each).to.matchSnapshot();
      }));
      it('inside, all equal', () => waitFor((isEarly) => {
        for (const each of ['c', isEarly ? 'early' : LAST]) expect(each).to.matchSnapshot();
      }));
      it('around', async () => {
        for (const each of ['a', 'b', LAST]) await waitFor((isEarly) => expect(isEarly ? 'early' : each).to.matchSnapshot());
      });`);
    const run = (LAST, MISSES) => shop.lucid(['a.js'], { LAST, MISSES });
    expect(counts(await run('c', '0'))).to.deep.equal({ written: 8 });
    const [late, wrong] = [await run('c', '2'), await run('a', '2')];
    expect([states(late), counts(late)]).to.deep.equal([['passed', 'passed', 'passed'], { matched: 8 }]);
    expect([states(wrong), counts(wrong)]).to.deep.equal([['failed', 'failed', 'failed'], { matched: 5 }]);
  });

  it('fails inside a shadow root, and matches with a warning if it was stored without one', async () => {
    const shop = withSpec(
      `import { JSDOM } from 'jsdom';
      const host = new JSDOM('').window.document.createElement('div');
      host.attachShadow({ mode: 'open' }).innerHTML = '<b>' + process.env.TEXT + '</b>';
      snap('old', host); snap('new', [host]); snap('root', host.shadowRoot);`,
      { '__snapshots__/a.js.md': '#### `old`\n\n```\n<div />\n```\n' },
    );
    expect(warningsOf(await shop.lucid(['a.js'], { TEXT: 'one' }))).to.deep.equal(['old']);
    expect(states(await shop.lucid(['a.js'], { TEXT: 'two' }))).to.deep.equal(['passed', 'failed', 'failed']);
    expect(counts(await shop.lucid(['a.js'], { TEXT: 'one', UPDATE: '1' }))).to.deep.equal({
      matched: 2,
      updated: 1,
    });
    expect(shop.read('__snapshots__/a.js.md')).to.include('<div>\n  <#shadow-root>\n    <b>\n      one');
  });

  it('is vacuous where it shows nothing of the content', async () => {
    const shop = withSpec(`class Safe { #code = 1; } class Empty { static #count; #run() { return '#a'; } }
      snap('promise', Promise.resolve(1)); snap('weak', new WeakMap()); snap('private', new (class extends Safe {})());
      it('inline', () => { assert.matchInlineSnapshot(new Map([[1, 2]]).keys()); });
      snap('sound', {}, new Empty(), new Map(), new URL('http://a.test'), { id: 1, cache: new WeakMap() });`);
    expect(warningsOf(await shop.lucid(['a.js']))).to.deep.equal(['promise', 'weak', 'private', 'inline']);
  });
});
