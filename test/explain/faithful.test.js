import nodeAssert from 'node:assert';
import { assert, config, expect } from 'chai';
import fc from 'fast-check';
import { earlierValues } from '../../build/explain/earlier-values.js';
import { explainFailure } from '../../build/explain/failure.js';
import { saveState } from '../../build/explain/saved-state.js';
import { seeded } from '../support/values.js';
import { explained, of, SETTINGS } from './explained.js';

/** Runs an assertion, and lets `change` alter its error or its values before the error goes on. */
const changing = (assertion, change) => () => {
  try {
    assertion();
  } catch (error) {
    change(error);
    throw error;
  }
};

describe('what a test or a library adds to an error', () => {
  const assertions = {
    'a restated assertion': () => expect({ n: 1 }).to.eql({ n: 2 }),
    'any other assertion': () => expect(1).to.be.above(2),
    'node:assert': () => nodeAssert.deepStrictEqual({ n: 1 }, { n: 2 }),
    'a plain error': () => JSON.parse('{'),
  };
  const additions = [
    (error) => (error.message += ' (row 17)'),
    (error) => (error.message = `row 17: ${error.message}`),
    (error) => (error.stack += '\nWhile reading row 17'),
    (error) => (error.stack += '\n    at row 17'),
    (error) => (error.cause = 'row 17'),
    (error) => (error.cause = Object.assign(new Error('m'), { stack: 'Error: m\nrow 17' })),
    (error) => (error.inspect = () => 'row 17'),
  ];
  for (const [name, assertion] of Object.entries(assertions)) {
    it(`is shown for ${name}`, () => {
      for (const add of additions) expect(of(changing(assertion, add)), String(add)).to.include('row 17');
    });
  }

  it('does not include the frames of Firefox and Safari', () => {
    const stack = 'save@http://localhost/a.js:1:2\n@http://localhost/b.js:3:4';
    expect(explained(Object.assign(new Error('m'), { stack }))).to.equal('Error: m');
  });

  it('includes that it was uncaught', () =>
    expect(explained(Object.assign(new Error('m'), { uncaught: true }))).to.equal('uncaught: Error: m'));
});

describe('a long message', () => {
  it('keeps its start and its end, also in the saved report', () => {
    for (const middle of ['x'.repeat(50_000), 'x\n'.repeat(50_000)]) {
      const error = new Error(`start ${middle} end`);
      for (const text of [explained(error), explainFailure(error, SETTINGS).message]) {
        expect(text)
          .to.match(/start [^]* end\b/)
          .and.have.lengthOf.at.most(10_000);
      }
    }
  });

  it('keeps the one place where its two sides differ', () => {
    const layouts = fc.record({
      at: fc.nat(299),
      gap: fc.constantFrom(', ', ',\n'),
      kinds: fc.constantFrom(1, 7, 300),
    });
    fc.assert(
      fc.property(layouts, ({ at, gap, kinds }) => {
        const side = (odd) =>
          Array.from({ length: 300 }, (_, i) => `{ id: ${i % kinds}, count: ${i === at ? odd : 1} }`).join(
            gap,
          );
        expect(explained(new Error(`wanted [${side(4242)}] but got [${side(5353)}]`))).to.match(
          /4242[^]*5353/,
        );
      }),
      seeded(60),
    );
  });

  it('keeps the marked lines of a diff', () => {
    const lines = Array.from({ length: 200 }, (_, i) => (i === 90 ? '- old\n+ new' : `  line ${i}`));
    expect(explained(new Error(lines.join('\n')))).to.include('- old\n  + new');
  });
});

describe('a value that changes after its assertion', () => {
  it('is shown as it was', () => {
    for (const check of [
      (cart) => expect(cart).to.eql({ items: [] }),
      (cart) => assert.deepEqual(cart, { items: [] }),
      (cart) => expect(cart.items).to.have.lengthOf(0),
      (cart) => nodeAssert.deepStrictEqual(cart, { items: [] }),
    ]) {
      const cart = { items: [{ price: 4711 }] };
      expect(
        of(
          changing(
            () => check(cart),
            () => (cart.items[0].price = 0),
          ),
        ),
        String(check),
      ).to.include('4711');
    }
  });

  function wipe(value) {
    if (typeof value !== 'object' || value === null) return;
    if (value instanceof Date) return value.setTime(1);
    if (ArrayBuffer.isView(value)) return value.reverse();
    for (const part of value.values instanceof Function ? value.values() : Object.values(value)) wipe(part);
    if (value instanceof Map || value instanceof Set) return value.clear();
    for (const key of Object.keys(value)) delete value[key];
    if (Array.isArray(value)) value.length = 0;
  }

  it('is rebuilt whole, whatever it is', () => {
    const kinds = {
      withMap: true,
      withSet: true,
      withDate: true,
      withTypedArray: true,
      withSparseArray: true,
    };
    fc.assert(
      fc.property(fc.clone(fc.anything(kinds), 2), ([value, twin]) => {
        const state = saveState([value], Infinity);
        wipe(value);
        expect(earlierValues(state)(value)).to.deep.equal(twin);
      }),
      seeded(300),
    );
  });

  it('is saved within a limit, and without running its code', () => {
    const trap = () => expect.fail('it was called');
    const value = [
      Object.defineProperty({}, 'a', { get: trap, enumerable: true }),
      new Proxy({}, { ownKeys: trap }),
    ];
    expect(saveState([value], 10).isWhole).to.equal(true);
    expect(saveState([Array(11).fill(0)], 10)).to.deep.equal({ contents: new Map(), isWhole: false });
  });
});

describe('a hint', () => {
  class Money {
    #cents;
    currency = 'EUR';
    constructor(cents) {
      this.#cents = cents;
    }
    toCents() {
      return this.#cents;
    }
  }
  const secrets = new WeakMap();
  class Compiled {
    constructor(secret) {
      secrets.set(this, secret);
    }
  }

  it('calls no two values alike that may differ out of sight', () => {
    for (const make of [
      (n) => new Money(n),
      (n) => new Compiled(n),
      (n) => ({ [Symbol.for('a')]: new Money(n) }),
    ]) {
      for (const check of [
        (a, b) => expect(a).to.equal(b),
        (a, b) => expect([a]).to.include(b),
        (a, b) => expect([a]).to.have.members([b]),
        (a, b) => expect({ a }).to.include({ a: b }),
        (a, b) => expect(a).not.to.eql(b),
        (a, b) => nodeAssert.strictEqual(a, b),
      ]) {
        expect(
          of(() => check(make(1), make(2))),
          String(check),
        ).not.to.match(/both are|deeply equal|[ .]deep\b[?.]/);
      }
    }
  });

  it('still names deep.equal for instances that hide nothing', () => {
    class Point {
      x = 1;
    }
    expect(of(() => expect(new Point()).to.equal(new Point()))).to.include('Did you mean deep.equal?');
  });

  it('tells a sticky pattern from a used one', () =>
    expect(of(() => expect('an apple').to.match(/apple/y))).to.include('without the y flag, it would match'));

  it("is not given under a comparison of the user's own", () => {
    config.deepEqual = () => false;
    const text = of(() => expect({ a: 1 }).to.eql({ a: 1 }));
    config.deepEqual = null;
    expect(text).to.equal('expected { a: 1 } to deeply equal { a: 1 }');
  });

  it('does not point to maxDiffSize=0 where that is set, and all is shown', () => {
    const wanted = { text: 'm'.repeat(200), last: 1 };
    expect(of(() => expect([]).to.deep.include(wanted), { maxDiffSize: 0 }))
      .to.include(wanted.text)
      .and.not.include('left out');
  });
});
