import { expect, use } from 'chai';
import promised from 'chai-as-promised';
import { snapshots } from 'mocha-lucid/chai';
import { Cart, customers, migrate } from '../src/cart.js';

use(snapshots);
use(promised);

describe('cart', () => {
  let cart;
  beforeEach(() => {
    cart = new Cart().add('tea', 40);
  });

  it('adds tax', () => {
    expect(cart.items).to.have.lengthOf(1);
    expect(cart.total()).to.equal(50);
  });

  it('matches an inline snapshot', () => {
    expect(cart.add('cup', 8).total()).to.matchInlineSnapshot(`60`);
  });

  it("matches a snapshot in Vitest's file", () => {
    expect(cart.items).toMatchSnapshot();
  });

  it('has no free items', () => {
    for (const item of new Cart().items) expect(item.price).to.be.above(0);
  });

  it('rejects a negative price', () => {
    const add = () => cart.add('tea', -1);
    expect(add).to.throw(TypeError, 'negative');
  });

  it('stays within the limit', () => {
    const customer = { name: 'Kari', limit: 45 };
    expect(cart.total() <= customer.limit).to.be.true;
  });

  it('keeps the address', () => {
    expect(migrate(customers(2000))).to.deep.equal(customers(2000));
  });

  it('prints a receipt', () => {
    const [item, total] = cart.receipt().split('\n');
    expect.soft(item).to.equal('tea 50');
    expect.soft(total).to.equal('Total 50 kr');
  });

  it('is paid at once', async () => {
    await expect(cart.pay()).to.eventually.equal('paid');
  }).timeout(100);
});
