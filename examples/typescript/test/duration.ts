import { expect, use } from 'chai';
import { sameError } from 'mocha-lucid/chai';
import type {} from 'mocha-lucid/hooks';
import { parseDuration } from '../src/duration.js';

use(sameError);

describe('parseDuration', () => {
  it('reads each unit', () => {
    expect(['2s', '2m', '2h'].map(parseDuration)).to.deep.equal([2, 120, 7200]);
  });

  it('names what it cannot read', () => {
    expect.assertions(1);
    try {
      parseDuration('soon');
    } catch (error) {
      expect(error).to.be.same.error(SyntaxError, 'soon');
    }
  });
});
