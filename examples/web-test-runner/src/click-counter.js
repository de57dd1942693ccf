class ClickCounter extends HTMLElement {
  count = 0;

  connectedCallback() {
    const button = this.attachShadow({ mode: 'open' }).appendChild(document.createElement('button'));
    button.textContent = 'Clicked 0 times';
    button.addEventListener('click', () => (button.textContent = `Clicked ${++this.count} times`));
  }
}

customElements.define('click-counter', ClickCounter);
