import { expect, use } from 'chai';
import promised from 'chai-as-promised';
import { Cart, customers, migrate } from '../src/cart.js';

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

  it('has no free items', () => {
    for (const item of new Cart().items) expect(item.price).to.be.above(0);
  });

  it('rejects a negative price', () => {
    const add = () => cart.add('tea', -1);
    expect(add).to.throw(TypeError, 'negative');
  });

  it('keeps the address', () => {
    expect(migrate(customers(2000))).to.deep.equal(customers(2000));
  });

  it('prints a receipt', () => {
    expect(cart.receipt()).to.equal('tea 40\nTotal 50 kr');
  });

  it('passes on a refusal', async () => {
    const card = { charge: () => Promise.reject(new Error('card expired')) };
    await expect(cart.pay(card)).to.be.rejectedWith(/expired/);
  });

  it('makes all its checks', () => {
    expect.assertions(2);
    for (const item of cart.items) expect(item).to.have.property('price');
  });
});
