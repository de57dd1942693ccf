import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { launch } from '../../examples/browser/chromium.js';
import { project, spec } from '../support/project.js';

const HOSTILE = spec(`const text = '</script></pre><img src=x onerror="document.title=1">';
describe('hostile ' + text, () => { it(text, () => { expect({ [text]: text }).to.eql({}); }); it('skipped'); });
for (let suite = 0; suite < 30; suite++) describe('many ' + suite, () => { for (let n = 0; n < 10; n++) it('case ' + n, () => { expect(n).to.exist; }); });`);

describe('the HTML page', () => {
  let browser, page, url, events;
  const visible = (selector) => page.locator(`${selector}:visible`).count();
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);

  before(async () => {
    const shop = project({ 'test/z.js': HOSTILE }).copy('examples/tour');
    await shop.lucid(['-O', 'html=out/report.html']);
    url = pathToFileURL(shop.path('out/report.html')).href;
    browser = await launch();
  });
  beforeEach(async () => {
    events = [];
    page = await browser.newPage();
    page
      .on('request', (request) => events.push(request.url()))
      .on('pageerror', (error) => events.push(error));
    await page.goto(url);
  });
  afterEach(() => page.close());
  after(() => browser?.close());

  it("needs no other file, and keeps the tests' text as text", async () => {
    expect(events).to.deep.equal([url]);
    expect(await page.title()).to.equal('6 failing · Mocha');
    expect(await page.locator('img').count()).to.equal(0);
    expect(await page.textContent('.cause:last-of-type h3')).to.include('</script></pre><img');
  });

  it('shows criteria, and diffs side by side', async () => {
    expect(await page.locator('.cause:nth-of-type(1) .criteria tr').allTextContents()).to.deep.equal([
      '✖classRangeError is not a TypeError',
      "✔message'price is negative' includes 'negative'",
    ]);
    await page.click('.cause:nth-of-type(4) summary');
    await page.locator('.cause:nth-of-type(4) .diff').first().scrollIntoViewIfNeeded();
    const [left, right] = [
      await page.locator('.cause:nth-of-type(4) .side-actual mark').first().boundingBox(),
      await page.locator('.cause:nth-of-type(4) .side-expected mark').first().boundingBox(),
    ];
    expect([left.y === right.y, left.x < right.x]).to.deep.equal([true, true]);
  });

  it('searches and filters by keyboard', async () => {
    await page.keyboard.press('/');
    await page.keyboard.type('MANY 29 case');
    expect([
      await visible('.test'),
      await visible('article'),
      await page.textContent('#found'),
    ]).to.deep.equal([10, 0, '10 tests']);
    await page.fill('#search', '');
    for (const key of ['Tab', 'Tab', 'Enter']) await page.keyboard.press(key);
    expect([await visible('.test'), await visible('article')]).to.deep.equal([6, 6]);
    await page.click('text=Skipped');
    expect(await visible('.test')).to.equal(1);
  });

  it('opens the suite of a linked test', async () => {
    const row = `#${await page.locator('.test').nth(199).getAttribute('id')}`;
    expect(await visible(row)).to.equal(0);
    await page.goto(url + row);
    await page.locator(row).waitFor();
    expect(await visible(row)).to.equal(1);
  });

  it('is light or dark as the system is, until it is switched', async () => {
    const light = await background();
    await page.emulateMedia({ colorScheme: 'dark' });
    expect(await background()).not.to.equal(light);
    await page.click('#theme');
    expect(await background()).to.equal(light);
  });

  it('starts with the causes folded, and steps through them', async () => {
    expect([await visible('.cause'), await visible('article')]).to.deep.equal([6, 0]);
    for (const key of ['j', 'j']) await page.keyboard.press(key);
    expect(await page.locator('.cause[open]').count()).to.equal(2);
  });

  it('copies a command', async () => {
    await page.keyboard.press('j');
    await page.click('.command button');
    await page.focus('#search');
    await page.keyboard.press('ControlOrMeta+v');
    expect(await page.inputValue('#search')).to.equal(await page.textContent('.command code'));
  });

  it('has the files at the top of its tree', async () => {
    expect(await page.locator('.tree > .file > summary b').allTextContents()).to.include('test/z.js');
  });

  it('fits a phone', async () => {
    await page.setViewportSize({ width: 360, height: 700 });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).to.equal(360);
  });
});
