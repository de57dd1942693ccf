// Vitest 4 wrote the snapshots of this spec.
import { expect } from 'chai';
import './define.js';

describe('cart', () => {
  describe('total', () => {
    it('adds', () => {
      expect({ list: [1, 'a "b" \\ `c` ${d}'], at: new Date(0) }).toMatchSnapshot();
      expect(12).toMatchSnapshot('with tax');
      expect('a\r\n<<<<<<< b').toMatchSnapshot();
    });
    it('adds', () => {
      expect(new TypeError('again')).toMatchSnapshot();
    });
  });
  describe('', () => {
    it('two\nlines', () => {
      expect(new Map([[/a\.b/, () => {}]])).toMatchSnapshot();
    });
  });
});
