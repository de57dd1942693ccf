import { once } from 'node:events';
import fs from 'node:fs';
import { createServer } from 'node:http';
import { expect } from 'chai';
import { watchPage } from 'mocha-lucid/page';
import { launch } from '../chromium.js';

const html = fs.readFileSync(new URL('../counter.html', import.meta.url));

describe('the counter', () => {
  let server, browser, page;

  before(async () => {
    server = createServer((_request, response) => response.setHeader('content-type', 'text/html').end(html));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    browser = await launch();
    page = await browser.newPage({ viewport: { width: 480, height: 140 } });
    watchPage(page);
  });
  beforeEach(() => page.goto(`http://127.0.0.1:${server.address().port}`));
  afterEach(() => page.goto('about:blank'));
  after(async () => {
    await browser?.close();
    server.close();
  });

  it('starts at 0', async () => {
    expect(await page.textContent('output')).to.equal('0');
  });

  it('fails on purpose, to leave a capture in failures/', async () => {
    await page.click('button');
    expect(await page.textContent('output')).to.equal('2');
  });
});
