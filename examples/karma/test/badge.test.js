import { expect } from 'chai';
import { badge } from '../src/badge.js';

describe('badge', () => {
  it('caps its count', () => {
    expect(badge(100).textContent).to.equal('99+');
  });

  it('renders', () => {
    expect(badge(3)).to.matchSnapshot();
  });
});
