import { createRequire } from 'node:module';
import { inspect } from 'node:util';
import * as chai from 'chai';
import { shallowDeepEqual } from 'mocha-lucid/chai';
import { Budget } from '../../build/values/budget.js';
import { CHAI_RULE, ERROR_RULE, STRICT_RULE } from '../../build/values/difference.js';
import { Printer } from '../../build/values/show/printer.js';
import { collect, show } from '../../build/values/show/show.js';
import { differencesOf, isEqual } from '../../build/values/walk.js';

const { assert, expect, util } = chai.use(shallowDeepEqual);
const load = createRequire(new URL('../versions/values/index.js', import.meta.url));
const [BN, Decimal, Big, BigNumber] = ['bn.js', 'decimal.js', 'big.js', 'bignumber.js'].map(load);
const [luxon, dayjs, moment, bson] = ['luxon', 'dayjs', 'moment', 'bson'].map(load);
const [Immutable, vue, mobx] = ['immutable', '@vue/reactivity', 'mobx'].map(load);

const SIGNS = { actual: '- ', expected: '+ ' };
const print = (value) => new Printer(new Budget()).inline(value);

function diff(actual, expected, rule = CHAI_RULE) {
  const printer = new Printer(new Budget());
  return show(actual, collect(differencesOf(actual, expected, rule), printer.budget), printer)
    .map(
      ({ side, text }) =>
        (SIGNS[side] ?? '') +
        text
          .map((span) => span.text)
          .join('')
          .trim(),
    )
    .join(' | ');
}

/** For each library: how to make a value from a digit, and the diff of 1 against 2. */
const LIBRARIES = {
  'bn.js': [(n) => new BN(`100000000000${n}`), '- BN(1000000000001) | + BN(1000000000002)'],
  'decimal.js': [(n) => new Decimal(`19.9${n}`), '- Decimal(19.91) | + Decimal(19.92)'],
  'big.js': [(n) => new Big(`0.${n}`), '- Big(0.1) | + Big(0.2)'],
  'bignumber.js': [(n) => new BigNumber(`0.${n}`), '- BigNumber(0.1) | + BigNumber(0.2)'],
  'a Luxon date': [
    (n) => luxon.DateTime.utc(2000, n),
    /^- DateTime { ts: 2000-01-01T.* \+ DateTime { ts: 2000-02/,
  ],
  'a Luxon duration': [(n) => luxon.Duration.fromObject({ hours: n }), /^- Duration .*"hours":1.*"hours":2/],
  'Day.js': [(n) => dayjs(n), /^- \w+\(1970-01-01T00:00:00.001Z\) \| \+ .*002Z\)$/],
  'Moment, whose inspection has no milliseconds': [(n) => moment(n), /^- Moment\(.*001Z\) \| \+ .*002Z\)$/],
  'an ObjectId': [
    (n) => new bson.ObjectId(String(n).repeat(24)),
    /^- new ObjectId\('1{24}'\) \| \+ .*2{24}'\)$/,
  ],
  'an Immutable Map': [
    (n) => Immutable.Map({ a: n, b: 0 }),
    "Map { | - 'a' => 1, | + 'a' => 2, | 'b' => 0, | }",
  ],
  'an Immutable List': [(n) => Immutable.List([0, n]), 'List [ | 0, | - 1, | + 2, | ]'],
  'an Immutable Set': [(n) => Immutable.Set([0, n]), 'Set { | 0, | - 1, | + 2, | }'],
  "Vue's Map": [(n) => vue.reactive(new Map([['a', n]])), "Map { | - 'a' => 1, | + 'a' => 2, | }"],
  "MobX's Map": [(n) => mobx.observable.map({ a: n }), "ObservableMap { | - 'a' => 1, | + 'a' => 2, | }"],
  "MobX's Set": [(n) => mobx.observable.set([n]), 'ObservableSet { | - 1, | + 2, | }'],
};

/** An instance of a class with these methods, and with these fields. */
const instances = (methods) => {
  class Thing {}
  Object.defineProperties(
    Thing.prototype,
    Object.fromEntries(Reflect.ownKeys(methods).map((key) => [key, { value: methods[key] }])),
  );
  return (fields) => Object.assign(new Thing(), fields);
};

describe('a value that describes itself', () => {
  for (const [name, [make, wanted]] of Object.entries(LIBRARIES)) {
    it(`is diffed that way: ${name}`, () => {
      expect(diff(make(1), make(2)))[typeof wanted === 'string' ? 'equal' : 'match'](wanted);
      const nested = diff({ list: [make(1)] }, { list: [make(2)] });
      expect(nested)
        .to.match(/- .*1.*\+ .*2/)
        .and.not.match(/inside|_|\$/);
      expect(diff(make(1), make(1)) === '').to.equal(util.eql(make(1), make(1)));
    });
  }

  it('is compared with a real Map or Set as Chai does it', () => {
    const state = (n) => ({ map: new Map([['a', n]]), set: new Set([1]) });
    expect(diff(vue.reactive(state(1)), state(2))).to.equal(
      "{ | map: Map { | - 'a' => 1, | + 'a' => 2, | }, | set: Set { 1 }, | }",
    );
    expect(diff(mobx.observable(state(1)), state(1))).to.equal('');
    expect(print(new Proxy(new Map([[1, 2]]), {}))).to.include('1 => 2');
  });

  it('is shown whole beside a value of another kind', () => {
    expect(diff(Immutable.Map({ a: 1 }), { a: 1 })).to.match(
      /^- Map { 'a' => 1 } \| \+ { a: 1 } \| a Map, where/,
    );
  });

  it('shows hidden state under the strict rule, though no verdict rests on it', () => {
    class Money {
      #cents;
      constructor(cents) {
        this.#cents = cents;
      }
      toString() {
        return `${this.#cents} cents`;
      }
    }
    const [one, two] = [new Money(1), new Money(2)];
    expect(diff(one, two, STRICT_RULE)).to.equal('- Money(1 cents) | + Money(2 cents)');
    expect([diff(one, two), isEqual(one, two, ERROR_RULE)]).to.deep.equal(['', true]);
    expect(one).to.shallowDeepEqual(two);
    expect(diff(new Headers({ a: 'x' }), new Headers({ a: 'y' }), STRICT_RULE)).to.equal(
      "Headers { | - 'a' => 'x', | + 'a' => 'y', | }",
    );
  });

  it('shows the fields that differ where the descriptions are the same', () => {
    const thing = instances({ [inspect.custom]: () => 'a Thing' });
    expect(diff([thing({ n: 1 })], [thing({ n: 2 })])).to.equal('[0].n (inside the Thing) | - 1 | + 2');
    expect(assert.throws(() => expect(thing({ n: 1 })).to.shallowDeepEqual({ n: 2 })).message).to.include(
      'n: 1 // should equal 2',
    );
  });

  it('is shown by its fields where the description leaves one out', () => {
    for (const methods of [
      {
        toJSON() {
          const { secret: _, ...rest } = this;
          return rest;
        },
      },
      {
        toJSON() {
          return this.name;
        },
      },
      {
        toString() {
          return this.name;
        },
      },
    ]) {
      const thing = instances(methods);
      expect(diff(thing({ name: 'a', secret: 1 }), thing({ name: 'b', secret: 2 }))).to.equal(
        "Thing { | - name: 'a', | + name: 'b', | - secret: 1, | + secret: 2, | }",
      );
    }
  });

  it('is neither used up nor changed', () => {
    const queue = [1, 2];
    const shared = [1, 2].values();
    const values = [
      instances({
        *[Symbol.iterator]() {
          while (queue.length > 0) yield queue.shift();
        },
      })(),
      instances({ [Symbol.iterator]: () => shared, forEach() {} })(),
      instances({
        toJSON() {
          delete this.kept;
          return 'gone';
        },
      })({ kept: 1 }),
    ];
    expect(values.map(print)).to.deep.equal(['Thing {}', 'Thing {}', 'Thing { kept: 1 }']);
    diff(values[1], Object.create(Object.getPrototypeOf(values[1])));
    expect([queue, [...shared]]).to.deep.equal([
      [1, 2],
      [1, 2],
    ]);
  });

  it('may have a description that is endless, huge, recursive or broken', () => {
    expect(diff(Immutable.Range(0, Infinity), Immutable.Range(1, Infinity))).to.include('_start');
    expect(print(instances({ toString: () => 'x\n'.repeat(1e6) })())).to.have.length.below(300);
    expect(print(instances({ toString: () => assert.fail() })({ n: 1 }))).to.equal('Thing { n: 1 }');
    expect(
      print(
        instances({
          toString() {
            return `${this}`;
          },
        })({ n: 1 }),
      ),
    ).to.equal('Thing { n: 1 }');
    expect(
      print(
        instances({
          toJSON() {
            return { self: this };
          },
        })(),
      ),
    ).to.equal('Thing { self: [Circular] }');
    const endless = instances({
      toJSON() {
        return { left: endless(this), right: endless(this) };
      },
    });
    expect(diff(endless({ n: 1 }), endless({ n: 2 })))
      .to.match(/^left\.left.*\.n \| - 1 \| \+ 2/)
      .and.have.length.below(3000);
  });
});
