import { expect } from 'chai';
import { of } from '../explain/explained.js';

const boom = () => {
  throw new TypeError('a boom');
};

describe('criteria that disagree with Chai', () => {
  it("give way to Chai's message", () => {
    const global = Object.assign(/boom/g, { lastIndex: 5 });
    const sticky = Object.assign(/boom/y, { lastIndex: 2 });
    expect(of(() => expect(boom).to.throw(TypeError, global))).to.include("/boom/g but got 'a boom'");
    expect(of(() => expect(boom).to.not.throw(sticky))).to.include('to throw error not matching /boom/y');
  });
});
