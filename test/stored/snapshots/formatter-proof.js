// The snapshots of this spec carry the marks and escapes that keep Prettier and editors from changing them.
import * as chai from 'chai';
import { snapshots } from 'mocha-lucid/chai';

chai.use(snapshots);

describe('shop', () => {
  describe('cart', () => {
    describe('rows', () => {
      it('are markup', () => {
        chai.expect('<ul><li>tea</li></ul>').to.matchSnapshot('html');
        chai.expect('<p>milk \n\t\n\\ sugar</p>').to.matchSnapshot('html');
      });
    });
  });
});

it('is inline', () => {
  chai.expect('milk \n \nsugar').to.matchInlineSnapshot(`
    "milk\u0020
    \u0020
    sugar"
  `);
});
