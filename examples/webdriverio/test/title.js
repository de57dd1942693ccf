import { browser, expect } from '@wdio/globals';
import { expect as chaiExpect } from 'chai';

describe('a page', () => {
  before(() => browser.url('data:text/html,<title>Shop</title>'));

  it("has a title, by WebdriverIO's expect", async () => {
    await expect(browser).toHaveTitle('Shop');
  });

  it("has a title, by Chai's", async () => {
    chaiExpect(await browser.getTitle()).to.equal('Shop');
  });
});
