import fs from 'node:fs';
import { expect } from 'chai';
import { HOOKS, PARALLEL, project, spec } from '../support/project.js';

const DOMS = {
  jsdom: "import { JSDOM } from 'jsdom'; globalThis.document = new JSDOM('<!doctype html>').window.document;",
  'happy-dom': "import { Window } from 'happy-dom'; globalThis.document = new Window().document;",
};

const domSpec = (body, dom = 'jsdom') =>
  spec(`${DOMS[dom]}
  import * as page from 'mocha-lucid/page';
  const shows = (text, passes) => it(text, () => { document.body.textContent = text; expect(Boolean(passes)).to.equal(true); });
  ${body}`);
const CLEAN = "afterEach(() => { document.body.textContent = 'cleaned'; });";
const filesIn = (shop, folder = 'failures') =>
  fs
    .readdirSync(shop.path(folder), { recursive: true })
    .filter((name) => /\.\w+$/.test(name))
    .toSorted();

describe('page captures', () => {
  for (const dom of Object.keys(DOMS)) {
    it(`run no code of a ${dom} page`, async () => {
      const body = `const { customElements, HTMLElement } = document.defaultView; const seen = [];
        const spy = (owner, name) => Object.defineProperty(owner, name, { get: () => void seen.push(name) });
        class Cart extends HTMLElement { constructor() { super(); seen.push('made'); } }
        customElements.define('x-cart', Cart);
        it('fails', () => {
          document.body.append(document.createElement('x-cart'));
          spy(document.documentElement, 'outerHTML');
          spy(Cart.prototype, 'outerHTML');
          expect.fail('no');
        });
        it('saw nothing', () => { expect(seen).to.deep.equal(['made']); });`;
      const shop = project({ 'a.js': domSpec(body, dom) });
      const [failed, next] = (await shop.lucid(['-O', 'captures=true', 'a.js'])).report.tests;
      expect(next.state).to.equal('passed');
      expect(shop.read(failed.captures[0].html)).to.include('<x-cart>');
    });
  }

  for (const dom of Object.keys(DOMS)) {
    it(`keep the document of ${dom} as it was when the test failed`, async () => {
      const shop = project({ 'a.js': domSpec(`${CLEAN} shows('green', true); shows('red');`, dom) });
      const { test } = await shop.lucid(['-O', 'captures=true,junit=j.xml', 'a.js']);
      expect(test('red').captures).to.deep.equal([{ html: 'failures/snapshots/0001.html' }]);
      expect(shop.read('failures/snapshots/0001.html')).to.include('<body>red</body>');
      expect(shop.read('failures/index.html'))
        .to.include('href="snapshots/0001.html"')
        .and.include('to equal');
      expect(shop.read('j.xml')).to.include('[[ATTACHMENT|failures/snapshots/0001.html]]');
    });
  }

  it('are numbered without clashes in parallel, and the next run clears only them', async () => {
    const text = domSpec("shows('red'); shows('green', true);", 'happy-dom');
    const shop = project({
      'a.js': text,
      'b.js': text,
      'out/notes.txt': '',
      'out/snapshots/02.html': 'mine',
    });
    const options = 'captures=1,failuresDirectory=out,snapshotNamePadding=2';
    await shop.lucid([...PARALLEL, '-O', `${options},includePassed=1`, 'a.js', 'b.js']);
    expect(filesIn(shop, 'out/snapshots')).to.deep.equal([
      '01.html',
      '02.html',
      '03.html',
      '04.html',
      '05.html',
    ]);
    await shop.lucid(['-O', options, '-g', 'green', 'a.js']);
    expect(filesIn(shop, 'out')).to.deep.equal(['notes.txt', 'snapshots/02.html']);
  });

  it('cover a failed hook, and only the last attempt of a test', async () => {
    const body = `${CLEAN} shows('red').retries(2);
      describe('s', () => { beforeEach(() => { document.body.textContent = 'in hook'; throw new Error('no'); }); it('x', () => {}); });`;
    const shop = project({ 'a.js': domSpec(body, 'happy-dom') });
    const { report } = await shop.lucid(['-O', 'captures=true', 'a.js']);
    expect(report.hookFailures[0].captures).to.deep.equal([{ html: 'failures/snapshots/0002.html' }]);
    expect(shop.read('failures/snapshots/0002.html')).to.include('in hook');
  });

  it('can be made by hand, under another reporter, for a template', async () => {
    const body = `afterEach(page.ensureFailureSnapshot); afterEach(page.ensureFailureSnapshot);
      shows('green', true); shows('<red>');
      it('collects', async () => {
        document.body.textContent = 'early';
        const earlySnapshot = await page.takeFailureSnapshot();
        await new Promise((done) => page.collectFailureSnapshot({ description: 'early', pass: true, earlySnapshot }, done));
        await page.collectFailureSnapshot({ description: 'own', failure: new Error('why'), snapshot: '<p>', screenshot: Buffer.from('png') });
        await page.collectFailureSnapshot({ description: 'now' });
        expect(() => page.collectFailureSnapshot({ snapshot: 5 })).to.throw(TypeError, 'HTML as text');
        expect(() => page.watchPage(Promise.resolve())).to.throw(TypeError, 'await');
      });`;
    const shop = project({
      'a.js': domSpec(body, 'happy-dom'),
      't.hbs': '{{#each results}}{{description}} {{failure}} {{snapshot}} {{screenshot}};{{/each}}',
    });
    const { code } = await shop.mocha([...HOOKS, 'a.js'], { LUCID_SUMMARY_TEMPLATE: 't.hbs' });
    expect(shop.read('failures/index.html').split(';').slice(2)).to.deep.equal([
      ' true snapshots/0001.html ',
      'early false snapshots/0002.html ',
      'own true snapshots/0003.html snapshots/0003.png',
      'now true snapshots/0004.html ',
      '',
    ]);
    expect(code).to.equal(1);
    await shop.mocha([...HOOKS, 'a.js']);
    expect(shop.read('failures/index.html')).to.include('&lt;red&gt;').and.include('Error: why');
  });

  it('drop the frames of hideFunctionsFrom', async () => {
    const shop = project({
      'a.js': "import { boom } from './wrap.js'; it('x', () => boom());",
      'wrap.js': "export function boom() { throw new Error('no'); }",
    });
    const { stdout } = await shop.lucid(['-O', 'hideFunctionsFrom=other.js;wrap.js', 'a.js']);
    expect(stdout).to.include('a.js:1:').and.not.include('at boom');
    shop.write({ 'dom.js': "globalThis.document = { documentElement: { outerHTML: '<p>' } };" });
    await shop.mocha([...HOOKS, '-r', './dom.js', '-O', 'captures=1,hideFunctionsFrom=wrap.js', 'a.js']);
    expect(shop.read('failures/index.html')).to.include('a.js:1:').and.not.include('at boom');
  });
});
