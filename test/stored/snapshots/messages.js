import { expect } from 'chai';
import './define.js';

describe('cart', () => {
  it('total', () => {
    expect(10).toMatchSnapshot('net');
    expect({ rate: 0.2 }).toMatchSnapshot();
    expect(12).toMatchSnapshot('with tax');
    expect(12.5).toMatchSnapshot('with tax');
  });
});
