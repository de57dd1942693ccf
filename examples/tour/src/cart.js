export class Cart {
  items = [];

  add(name, price) {
    if (price < 0) {
      const error = new RangeError('price is negative');
      throw Object.assign(error, { code: 'E_PRICE' });
    }
    this.items.push({ name, price });
    return this;
  }

  total() {
    return this.items.reduce((sum, { price }) => sum + price * 1.25, 0);
  }

  receipt() {
    const lines = this.items.map(({ name, price }) => `${name} ${price}`);
    return [...lines, `Total ${this.total()}\u00A0kr`].join('\n');
  }

  pay() {
    return new Promise((resolve) => setTimeout(resolve, 500, 'paid'));
  }
}

export const customers = (count) =>
  Array.from({ length: count }, (_, id) => ({ id, profile: { city: 'Oslo' } }));

export const migrate = (all) =>
  all.map((one) =>
    one.id === 1234 ? { ...one, profile: { city: 'Bergen' } } : one,
  );
