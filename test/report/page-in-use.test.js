import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { launch } from '../../examples/browser/chromium.js';
import { project, spec } from '../support/project.js';

const ORDERS = `describe('orders', () => {
  const order = { total: 40 * 31, limit: 900 + 3 };
  it('are quick', () => { expect(1).to.be.ok; });
  it('stay within the limit', () => { expect(order.total <= order.limit).to.be.true; });
  describe('refunds', () => {
    it('take a while', () => new Promise((wake) => setTimeout(wake, 100)));
    it('never come', () => { console.log('refund ' + 70 * 11); return new Promise((wake) => setTimeout(wake, 9000)); }).timeout(300);
  });
  it('are quick', () => { expect(Promise.resolve()).to.exist; });
});`;

describe('working in the HTML page', () => {
  let browser, page, shop, report;
  const titles = (selector) => page.locator(selector).allTextContents();
  const idsIn = (name) => Array.from(shop.read(name).matchAll(/ id="(t-[^"]*)"/g), ([, id]) => id);

  before(async () => {
    shop = project({ 'a.js': spec(ORDERS) });
    ({ report } = await shop.lucid(['--exit', '-O', 'html=first.html', 'a.js']));
    browser = await launch();
    page = await browser.newPage();
  });
  beforeEach(() => page.goto(pathToFileURL(shop.path('first.html')).href));
  after(() => browser?.close());

  it('shows values, logs and what a test waited for', async () => {
    const [values, timeout] = await titles('#failures article');
    expect(values).to.match(/order\.total +1240\n +order\.limit +903/);
    expect(timeout).to.include('a timer of 9 s').and.include('refund 770');
  });

  it('keeps its links when other tests come and fail', async () => {
    await shop
      .write({ '0.js': "it('is new', () => { throw new Error('no'); });" })
      .lucid(['--exit', '-O', 'html=second.html', '0.js', 'a.js']);
    expect(new Set(idsIn('first.html'))).to.have.lengthOf(7);
    expect(idsIn('second.html')).to.include.members(idsIn('first.html'));
  });

  it('sorts by duration, searches the sorted list, and goes back, from the keyboard', async () => {
    const inTree = await titles('.test > a');
    await page.keyboard.press('s');
    const slowestFirst = report.tests.toSorted((a, b) => b.duration - a.duration);
    expect(await titles('.test > a')).to.deep.equal(slowestFirst.map(({ titlePath }) => titlePath.at(-1)));
    await page.keyboard.type('/refunds');
    expect(await titles('.test:visible > a')).to.have.members(['take a while', 'never come']);
    await page.keyboard.press('Escape');
    await page.keyboard.press('s');
    expect(await titles('.test > a')).to.deep.equal(inTree);
  });

  it('steps through the failures with j and k', async () => {
    const seen = [];
    for (const key of 'jjjk') {
      await page.keyboard.press(key);
      seen.push(await page.evaluate(() => document.activeElement.textContent.replace(/.* › /, '')));
    }
    expect(seen).to.deep.equal([
      'stay within the limit',
      'never come',
      'never come',
      'stay within the limit',
    ]);
  });
});
