import { createRequire } from 'node:module';
import * as chai from 'chai';
import fc from 'fast-check';
import { addMatch, addType, shallowDeepEqual } from 'mocha-lucid/chai';
import { nearPair, seeded } from '../support/values.js';

chai.use(shallowDeepEqual);
const { assert, expect } = chai;
const messageOf = (actual, expected) =>
  assert.throws(() => expect(actual).to.shallowDeepEqual(expected)).message;

const requireOld = createRequire(new URL('../versions/mocha10/index.js', import.meta.url));
const oldChai = requireOld('chai').use(createRequire(import.meta.url)('chai-better-shallow-deep-equal'));

const { value } = fc.letrec((tie) => ({
  leaf: fc.oneof(
    fc.constantFrom(0, -0, 1, NaN, 'a', 'b', '', true, null, undefined),
    fc.constantFrom(0, 1).map((time) => new Date(time)),
    fc.constantFrom('a', 'b').map((text) => new RegExp(text)),
  ),
  value: fc.oneof(
    { maxDepth: 3 },
    tie('leaf'),
    fc.array(tie('value'), { maxLength: 3 }),
    fc.dictionary(fc.constantFrom('a', 'b', 'c'), tie('value'), { noNullPrototype: true }),
    fc.array(fc.constantFrom(1, 2, 'a', 'b'), { maxLength: 3 }).map((members) => new Set(members)),
    fc
      .array(fc.tuple(fc.constantFrom(1, 'a'), tie('value')), { maxLength: 2 })
      .map((entries) => new Map(entries)),
  ),
}));

/** The old package lets any object pass for a Set, so that such an assertion cannot fail. */
function wantsSetOfOther(actual, expected) {
  if (expected instanceof Set) return !(actual instanceof Set);
  const entries =
    expected instanceof Map
      ? [...expected]
      : typeof expected === 'object'
        ? Object.entries(expected ?? {})
        : [];
  return entries.some(([key, each]) =>
    wantsSetOfOther(actual instanceof Map ? actual.get(key) : actual?.[key], each),
  );
}

function passes(anyChai, actual, expected) {
  try {
    anyChai.expect(() => anyChai.expect(actual).to.shallowDeepEqual(expected)).to.throw();
    return false;
  } catch (error) {
    expect(error.message).to.include('to throw');
    return true;
  }
}

describe('shallowDeepEqual', () => {
  it('gives the verdicts of chai-better-shallow-deep-equal', () => {
    const verdicts = { true: 0, false: 0 };
    fc.assert(
      fc.property(nearPair(value), ([expected, actual]) => {
        fc.pre(!wantsSetOfOther(actual, expected));
        const verdict = passes(oldChai, actual, expected);
        verdicts[verdict]++;
        return verdict === passes(chai, actual, expected);
      }),
      seeded(1500),
    );
    expect(Math.min(verdicts.true, verdicts.false)).to.be.above(200);
  });

  it('matches errors, buffers and the members of Sets by subset', () => {
    const error = Object.assign(new TypeError('no'), { code: 1, more: 2 });
    for (const expected of ['no', /n/, { code: 1 }, Object.assign(new TypeError('no'), { code: 1 })])
      expect(error).to.shallowDeepEqual(expected);
    expect(error).not.to.shallowDeepEqual(new Error('no'));
    expect({}).not.to.shallowDeepEqual(new Set([1]));
    expect([Buffer.of(1), new Set([{ a: 1, b: 2 }, 'xy'])]).to.shallowDeepEqual([
      [1],
      new Set([/y/, { a: 1 }]),
    ]);
    expect(new Set([{ a: 1 }, { a: 2 }])).not.to.shallowDeepEqual(new Set([{ a: 1 }]));
  });

  it('annotates its message', () => {
    expect(
      messageOf(
        { a: [1, 2], m: new Map([['k', 0]]), s: new Set(['baz']), keep: 1 },
        { a: [1], m: new Map([['k', 1]]), s: new Set(['bar']), gone: 1 },
      )
        .split('\n')
        .slice(2),
    ).to.deep.equal([
      '{',
      '  a: [',
      '    1,',
      '    2 // should be removed',
      '  ],',
      '  m: Map {',
      "    'k' => 0 // should equal 1",
      '  },',
      '  s: Set {',
      "    'baz', // should be removed",
      "    // missing 'bar'",
      '  },',
      '  keep: 1,',
      '  // missing gone: 1',
      '}',
    ]);
  });

  it('bounds its message at any size or depth', () => {
    const list = (n) => Array.from({ length: 50_000 }, () => ({ n }));
    const nest = (leaf) => list(0).reduce((next) => ({ next }), leaf);
    expect(messageOf(list(1), list(2)))
      .to.include('[11]: {')
      .and.have.lengthOf.below(1500);
    expect(messageOf(nest(1), nest(2)))
      .to.include('1 // should equal 2')
      .and.have.lengthOf.below(500);
    expect(messageOf(`${'a'.repeat(999)}b`, `${'a'.repeat(999)}c`)).to.include("aab' // should equal '…a");
  });

  it('takes custom types and matches', () => {
    class Money {
      constructor(cents, note) {
        Object.assign(this, { cents, note });
      }
    }
    addType({
      name: 'Money',
      identify: (each) => each instanceof Money,
      equal: (a, b, equal) => equal(a.cents, b.cents),
      inspect: (money, _depth, output, inspect) =>
        output.text('Money(').append(inspect(money.cents)).sp().jsString('ct').text(')'),
    });
    addMatch({
      leftType: 'Money',
      rightType: 'number',
      handler: (money, amount) => [money.cents, amount * 100],
    });
    addMatch({ leftType: 'Money', rightType: 'string', handler: () => 'no pair' });
    expect({ a: new Money(100, 'x'), b: new Money(200) }).to.shallowDeepEqual({
      a: new Money(100, 'y'),
      b: 2,
    });
    expect(messageOf([new Money(1)], [new Money(2)])).to.include('Money(1 ct) // should equal Money(2 ct)');
    expect(() => expect(new Money(1)).not.to.shallowDeepEqual('1')).to.throw(
      TypeError,
      'must return [actual, expected]',
    );
    expect(() => addType({ name: 'string', identify() {} })).to.throw('name must be a new name');
    expect(() => addType({ name: 'Other' })).to.throw('identify must be a function');
    expect(() => addMatch({ leftType: 'Mony', rightType: 'any', handler() {} })).to.throw("not 'Mony'");
  });
});
