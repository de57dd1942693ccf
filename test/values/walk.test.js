import { expect, util } from 'chai';
import fc from 'fast-check';
import { align } from '../../build/values/align.js';
import { CHAI_RULE, stepsOf, STRICT_RULE } from '../../build/values/difference.js';
import { differencesOf, isEqual } from '../../build/values/walk.js';
import { nearPair, seeded } from '../support/values.js';

const differences = (actual, expected) => [...differencesOf(actual, expected, CHAI_RULE)];
const range = (length, item) => Array.from({ length }, (_, index) => item(index));
const follow = (value, steps) =>
  steps.reduce(
    (at, { kind, key }) => (kind === 'entry' ? at.get(key) : kind === 'member' ? key : at[key]),
    value,
  );

describe('the walk', () => {
  it('finds nothing exactly where Chai finds the values deeply equal', () => {
    const verdicts = { true: 0, false: 0 };
    fc.assert(
      fc.property(nearPair(), ([actual, expected]) => {
        const isEqualToChai = util.eql(actual, expected);
        verdicts[isEqualToChai]++;
        return (differences(actual, expected).length === 0) === isEqualToChai;
      }),
      seeded(5000),
    );
    expect(Math.min(verdicts.true, verdicts.false)).to.be.above(1000);
  });

  it('gives paths that lead to real differences', () => {
    fc.assert(
      fc.property(nearPair(), ([actual, expected]) => {
        for (const each of differences(actual, expected)) {
          if (each.kind !== 'missing')
            expect(Object.is(follow(actual, stepsOf(each.path)), each.actual)).to.equal(true);
          if (each.kind === 'changed') expect(util.eql(each.actual, each.expected)).to.equal(false);
        }
      }),
      seeded(2000),
    );
  });

  it('takes each insertion into a long list for one difference', () => {
    const rows = (ids) => ids.map((id) => ({ id, tags: [{ deep: id }] }));
    const ids = range(20_000, (id) => id);
    const found = differences(
      rows(ids.toSpliced(15_000, 0, -1).toSpliced(9000, 1).toSpliced(5, 0, -2)),
      rows(ids),
    );
    expect(found.map(({ kind, path }) => `${kind} ${path.step.key}`)).to.deep.equal([
      'extra 5',
      'missing 9001',
      'extra 15000',
    ]);
  });

  for (const [name, wrap] of Object.entries({
    objects: (a) => ({ a }),
    arrays: (a) => [a],
    Sets: (a) => new Set([a]),
    Maps: (a) => new Map([[a, 1]]),
  })) {
    it(`goes 10,000 deep into ${name}`, () => {
      const nest = (leaf) => range(10_000, () => 0).reduce(wrap, leaf);
      expect([isEqual(nest(1), nest(1), STRICT_RULE), isEqual(nest(1), nest(2), STRICT_RULE)]).to.deep.equal([
        true,
        false,
      ]);
    });
  }

  it('pairs the members of large Sets without trying each against all', () => {
    let reads = 0;
    const deep = (id) =>
      range(12, () => 0).reduce((below) => ({ below }), {
        get id() {
          reads++;
          return id;
        },
      });
    expect(
      differences(new Set(range(500, deep)), new Set(range(500, (id) => deep(-1 - id)))),
    ).to.have.lengthOf(1000);
    expect(reads).to.be.below(500 * 500);
  });

  it('enters a shared pair once', () => {
    const lattice = (leaf) => range(60, () => 0).reduce((below) => ({ left: below, right: below }), { leaf });
    expect(differences(lattice(1), lattice(2))).to.have.lengthOf(1);
  });

  it('ends on a value without end', () => {
    const endless = () => ({
      get next() {
        return endless();
      },
    });
    expect(differences(endless(), endless())[0].note).to.include('without end');
  });

  it('uses up no iterator, and compares the items of a collection without fields', () => {
    const [iterator, other] = [[1].values(), [1].values()];
    const bag = (item) =>
      Object.create({
        *[Symbol.iterator]() {
          yield item;
        },
      });
    expect(differences([iterator, bag(1)], [other, bag(2)])).to.have.lengthOf(2);
    expect([...iterator]).to.deep.equal([1]);
  });
});

describe('align', () => {
  it('finds thousands of small insertions, past its budget', () => {
    const expected = range(60_000, String);
    const gaps = align(
      expected.flatMap((line, index) => (index % 20 ? line : ['new', line])),
      expected,
    ).filter(({ isCommon }) => !isCommon);
    expect(gaps.map((gap) => [gap.actualEnd - gap.actual, gap.expectedEnd - gap.expected])).to.deep.equal(
      range(3000, () => [1, 0]),
    );
  });

  it('covers both sequences in order, and calls common only what is', () => {
    const list = fc.array(fc.nat(4), { maxLength: 30 });
    fc.assert(
      fc.property(list, list, (actual, expected) => {
        const parts = align(actual, expected).map((each) => [
          actual.slice(each.actual, each.actualEnd),
          expected.slice(each.expected, each.expectedEnd),
          each.isCommon,
        ]);
        expect([parts.flatMap(([left]) => left), parts.flatMap(([, right]) => right)]).to.deep.equal([
          actual,
          expected,
        ]);
        for (const [left, right] of parts.filter(([, , isCommon]) => isCommon))
          expect(left).to.deep.equal(right);
      }),
      seeded(500),
    );
  });
});
