import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { launch } from '../../examples/browser/chromium.js';
import { project, spec } from '../support/project.js';

const example = () => project().copy('examples/browser');
const isPng = (shop, name) => shop.read(name).slice(1, 4) === 'PNG';

describe('captures of a browser', () => {
  it('show the page of the example before its afterEach hook, and run no script', async () => {
    const shop = example();
    const { code, report } = await shop.lucid(['-O', 'html=page.html']);
    const { html, screenshot } = report.tests[1].captures[0];
    expect([code, html, isPng(shop, screenshot)]).to.deep.equal([
      1,
      'failures/chromium/snapshots/0001.html',
      true,
    ]);

    const browser = await launch();
    try {
      const page = await browser.newPage();
      await page.goto(pathToFileURL(shop.path(html)).href);
      await page.click('button');
      expect(await page.textContent('output')).to.equal('1');
      for (const name of ['failures/index.html', 'page.html']) {
        await page.goto(pathToFileURL(shop.path(name)).href);
        await page.locator('img').scrollIntoViewIfNeeded();
        expect(
          await page.locator('img').evaluate((image) => image.decode().then(() => image.naturalWidth)),
        ).to.equal(480);
      }
    } finally {
      await browser.close();
    }
  });

  it('change nothing that a Playwright page can observe', async () => {
    const body = `import { watchPage, takeFailureSnapshot } from 'mocha-lucid/page'; import { launch } from './chromium.js';
      it('quiet', async function () {
        this.timeout(0);
        const browser = await launch();
        try {
          const page = await browser.newPage();
          await page.setContent('<input><script>seen = 0; new MutationObserver(() => seen++).observe(document, { subtree: true, attributes: true })</script>');
          watchPage(page);
          expect((await takeFailureSnapshot()).screenshot).to.be.a('string');
          expect(await page.evaluate('seen')).to.equal(0);
        } finally { await browser.close(); }
      });`;
    const shop = example().write({ 'test/counter.js': '', 'a.js': spec(body) });
    expect((await shop.lucid(['a.js'])).report.tests[0].state).to.equal('passed');
  });

  it("cost a note, and not the test's failure, where a Puppeteer page hangs or is closed", async () => {
    const body = `import puppeteer from 'puppeteer-core'; import { watchPage } from 'mocha-lucid/page'; import { findChromium, QUIET } from './chromium.js';
      let browser, page;
      before(async () => { browser = await puppeteer.launch({ executablePath: findChromium(), args: [...QUIET, ...(process.getuid?.() === 0 ? ['--no-sandbox'] : [])] }); });
      beforeEach(async () => { page = await browser.newPage(); watchPage(page); });
      afterEach(() => page.isClosed() || page.close());
      after(() => browser.close());
      it('open', async () => { await page.setContent('<p>here'); expect.fail('first'); });
      it('closed', async () => { await page.close(); expect.fail('second'); });
      it('hangs', async () => { await page.evaluate('setTimeout(() => { for (;;); })'); await new Promise((done) => setTimeout(done, 100)); expect.fail('third'); });`;
    const shop = example().write({ 'test/counter.js': '', 'a.js': spec(body) });
    const { report } = await shop.lucid(['-O', 'browserDirectory=false', 'a.js']);
    const [open, closed, hangs] = report.tests.map(({ captures }) => captures[0]);
    expect(report.tests.map(({ failure }) => failure.message)).to.deep.equal(['first', 'second', 'third']);
    expect(open).to.deep.equal({
      html: 'failures/snapshots/0001.html',
      screenshot: 'failures/snapshots/0001.png',
    });
    expect(closed.note).to.include('closed');
    expect(hangs.note).to.include('did not answer');
  });
});
