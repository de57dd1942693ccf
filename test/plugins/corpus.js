// One entry for each plugin. `passes` and `fails` hold one assertion each, given that plugin's own copy of Chai.
// A failure may add a pattern that its explanation must match, and one that it must not.
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
const orders = (odd) =>
  Array.from({ length: 40 }, (_, i) => ({ sku: `item-${i}`, count: i === 21 ? odd : 1 }));
const { Map: Frozen, List } = require('immutable');
const BN = require('bn.js');
const BigNumber = require('bignumber.js');
const sinon = require('sinon');

function called(...args) {
  const spy = sinon.spy();
  spy(...args);
  return spy;
}

function button() {
  const { Window } = require('happy-dom');
  const window = new Window();
  Object.assign(globalThis, { window, HTMLElement: window.HTMLElement, NodeList: window.NodeList });
  return Object.assign(window.document.createElement('button'), { className: 'idle' });
}

export const PLUGINS = {
  'chai-almost': {
    create: (almost) => almost(0.01),
    passes: [({ expect }) => expect(1.001).to.almost.equal(1)],
    fails: [
      [({ expect }) => expect([1.001, 25.5]).to.deep.almost.equal([1, 37.5]), /almost/, /differences/],
      [({ expect }) => expect({ a: 11 }).to.deep.equal({ a: 12 }), /the given one: 1 difference/],
    ],
  },
  'chai-arrays': {
    passes: [({ expect }) => expect([1, 2]).to.be.array().and.ofSize(2)],
    fails: [[({ expect }) => expect([11, 22]).to.be.containingAllOf([11, 33])]],
  },
  'chai-as-promised': {
    passes: [({ expect }) => expect(Promise.resolve(1)).to.eventually.equal(1)],
    fails: [
      [({ expect }) => expect(Promise.resolve([11])).to.eventually.eql([12]), /1 difference/],
      [({ expect }) => expect(Promise.reject(null)).to.be.rejectedWith(Error), /rejected with:? null/],
      [({ expect }) => expect('abc').to.include('xyz')],
    ],
  },
  'chai-asserttype': {
    passes: [({ expect }) => expect('a').to.be.string()],
    fails: [[({ expect }) => expect(15).to.be.string('1'), /to be string/, /include/]],
  },
  'chai-bignumber': {
    create: (bignumber) => bignumber(BigNumber),
    passes: [({ expect }) => expect('1.50').to.be.bignumber.equal(1.5)],
    fails: [[({ expect }) => expect(new BigNumber('1.25')).to.be.bignumber.equal('1.75')]],
  },
  'chai-bn': {
    create: (bn) => bn(BN),
    passes: [({ expect }) => expect(new BN(5)).to.be.a.bignumber.that.equals('5')],
    fails: [
      [({ expect }) => expect(new BN(517)).to.be.a.bignumber.that.equals('542'), /517/, /was expected/],
    ],
  },
  'chai-bytes': {
    passes: [({ expect }) => expect(Uint8Array.of(1)).to.equalBytes('01')],
    fails: [[({ expect }) => expect(Uint8Array.of(17, 34)).to.equalBytes('1123')]],
  },
  'chai-change': {
    passes: [({ expect }, list = []) => expect(() => list.push(1)).to.alter(() => list.length, { by: 1 })],
    fails: [[({ expect }, list = []) => expect(() => list.push(1)).to.alter(() => list.length, { by: 12 })]],
  },
  'chai-datetime': {
    passes: [({ assert }) => assert.equalDate(new Date(2020, 1, 1, 3), new Date(2020, 1, 1, 4))],
    fails: [[({ expect }) => expect(new Date(2020, 1, 11)).to.be.afterDate(new Date(2021, 1, 12))]],
  },
  'chai-deep-match': {
    passes: [({ expect }) => expect({ a: 1, b: 2 }).to.deep.match({ a: 1 })],
    fails: [[({ expect }) => expect({ a: 11, b: 22 }).to.deep.match({ a: 13 }), /13/, /^- +b/m]],
  },
  'chai-dom': {
    passes: [({ expect }) => expect(button()).to.have.attr('class').that.equals('idle')],
    fails: [[({ expect }) => expect(button()).to.have.class('busy'), /busy/, /was expected/]],
  },
  'chai-each': {
    passes: [
      ({ expect }) =>
        expect([{ a: 1 }])
          .to.each.have.property('a')
          .that.is.below(2),
    ],
    fails: [
      [({ expect }) => expect([{ a: 11 }, { a: 12 }]).to.each.have.property('a', 11), /12/, /the array/],
    ],
  },
  'chai-exclude': {
    passes: [({ assert }) => assert.deepEqualExcluding({ id: 1, a: 1 }, { id: 2, a: 1 }, 'id')],
    fails: [
      [({ expect }) => expect({ id: 91, a: 11 }).excluding('id').to.eql({ id: 92, a: 12 }), /- +a/, /9[12]/],
      [({ expect }) => expect({ id: 91, a: 11 }).excluding('id').to.include({ id: 92, a: 12 }), /12/, /92/],
    ],
  },
  'chai-immutable': {
    passes: [({ expect }) => expect(List([1])).to.equal(List([1]))],
    fails: [
      [({ expect }) => expect(Frozen({ a: 11 })).to.equal(Frozen({ a: 12 })), /12/, /_root/],
      [({ expect }) => expect(Frozen({ a: 11 })).to.have.keys('plums'), /plums/, /_root|extra/],
    ],
  },
  'chai-iterator': {
    passes: [({ expect }) => expect(new Set([2, 3])).to.iterate.over([2, 3])],
    fails: [[({ expect }) => expect([12, 13].values()).to.iterate.for.lengthOf(14)]],
  },
  'chai-json-schema': {
    passes: [({ assert }) => assert.jsonSchema({}, { type: 'object' })],
    fails: [[({ expect }) => expect({}).to.be.jsonSchema({ required: ['zip'] }), /zip/, /was expected/]],
  },
  'chai-like': {
    passes: [({ expect }) => expect({ a: 1, b: 2 }).to.be.like({ a: 1 })],
    fails: [[({ expect }) => expect({ a: orders(51), b: 1 }).to.be.like({ a: orders(62) }), /51[^]*62/]],
  },
  'chai-match-pattern': {
    passes: [({ expect }) => expect({ a: 1 }).to.matchPattern('{ a: _.isNumber }')],
    fails: [[({ expect }) => expect({ a: 'one' }).to.matchPattern('{ a: _.isNumber }'), /isNumber/]],
  },
  'chai-quantifiers': {
    passes: [({ expect }) => expect([1, 2]).to.containAll((each) => each < 3)],
    fails: [[({ expect }) => expect([11, 12]).to.containOne((each) => each > 20)]],
  },
  'chai-shallow-deep-equal': {
    passes: [({ assert }) => assert.shallowDeepEqual({ a: 1, b: 2 }, { a: 1 })],
    fails: [[({ expect }) => expect({ a: 11, b: 2 }).to.shallowDeepEqual({ a: 12 }), /12/, /^- +b/m]],
  },
  'chai-sorted': {
    passes: [({ expect }) => expect([1, 2]).to.be.ascending],
    fails: [[({ expect }) => expect([{ n: 12 }, { n: 11 }]).to.be.sortedBy('n')]],
  },
  'chai-string': {
    passes: [({ assert }) => assert.startsWith('abc', 'a')],
    fails: [[({ expect }) => expect('Hello').to.equalIgnoreCase('help')]],
  },
  'chai-subset': {
    passes: [({ assert }) => assert.containSubset({ a: 1, b: 2 }, { a: 1 })],
    fails: [[({ expect }) => expect({ a: 11, b: 22 }).to.containSubset({ a: 13 }), /- +a/, /^- +b/m]],
  },
  'chai-things': {
    passes: [({ expect }) => expect([{ a: 1 }]).to.include.something.that.deep.equals({ a: 1 })],
    fails: [[({ expect }) => expect([{ a: 11 }]).to.all.have.property('a', 12), /all elements/, /the array/]],
  },
  'chai-url': {
    passes: [({ expect }) => expect('http://a.test/b').to.have.path('/b')],
    fails: [[({ expect }) => expect('http://a.test/b').to.contain.hostname('c.test')]],
  },
  'chai-uuid': {
    passes: [({ expect }) => expect('67cb8aa1-61bb-4b9b-8ca9-9dc0b278d5f7').to.be.a.uuid('v4')],
    fails: [[({ expect }) => expect('nope').to.be.a.uuid('v4')]],
  },
  'deep-equal-in-any-order': {
    passes: [({ expect }) => expect([1, 2]).to.deep.equalInAnyOrder([2, 1])],
    fails: [
      [({ expect }) => expect([31, 11, 77]).to.deep.equalInAnyOrder([11, 31, 88]), /88/, /^[-+] +[13]1/m],
    ],
  },
  'dirty-chai': {
    only: 'Chai 4',
    passes: [({ expect }) => expect([]).to.exist().and.be.empty()],
    checksNothing: [({ assert }) => assert.isTrue(false), ({ expect }) => void expect(false).to.be.true],
    fails: [
      [({ expect }) => expect([11]).to.not.deep.equal([11]), /not deep/],
      [({ expect }) => expect([11]).to.not.include(11), /not include/],
    ],
  },
  'sinon-chai': {
    passes: [({ expect }) => expect(called(1)).to.have.been.calledOnceWith(1)],
    fails: [
      [({ expect }) => expect(called(orders(5151))).to.be.calledWith(orders(6262)), /(?=[^]*5151)[^]*6262/],
    ],
  },
};

const { DateTime } = require('luxon');
const Decimal = require('decimal.js');

/** For each library, a function that makes a value from a number. Two such values are compared by Chai alone. */
export const VALUES = {
  'bignumber.js': (number) => new BigNumber(number),
  'bn.js': (number) => new BN(number),
  'decimal.js': (number) => new Decimal(number).div(100),
  immutable: (number) => Frozen({ number }),
  luxon: (number) => DateTime.utc(number),
};
