import { expect } from 'chai';
import '../src/click-counter.js';

describe('<click-counter>', () => {
  let counter;
  beforeEach(() => (counter = document.body.appendChild(document.createElement('click-counter'))));
  afterEach(() => counter.remove());

  it('counts clicks', () => {
    const button = counter.shadowRoot.querySelector('button');
    button.click();
    button.click();
    expect(counter.count).to.equal(2);
    expect(button.textContent).to.equal('Clicked 2 times');
  });
});
