import { expect } from 'chai';
import fc from 'fast-check';
import { smallestSet, workingPart } from '../../build/why/search.js';

const range = (length) => Array.from({ length }, (_, index) => index);
const check = (...parts) => fc.assert(fc.asyncProperty(...parts), { seed: 25, numRuns: 300 });

/** A number of items, and some distinct ones among them. */
const picks = (fewest, most) =>
  fc
    .integer({ min: most, max: 300 })
    .chain((length) =>
      fc.tuple(
        fc.constant(range(length)),
        fc.uniqueArray(fc.nat(length - 1), { minLength: fewest, maxLength: most }),
      ),
    );

const sorted = (numbers) => numbers.toSorted((one, other) => one - other);

describe('the search for a smallest set', () => {
  it('finds the items that are needed, in about log2(n) tries for each', () =>
    check(picks(1, 4), async ([items, needed]) => {
      const tried = [];
      const found = await smallestSet(items, async (set) => {
        tried.push(set.join());
        expect(set).to.deep.equal(sorted(set));
        return needed.every((item) => set.includes(item)) ? 'works' : 'fails';
      });
      expect(found).to.deep.equal(sorted(needed));
      expect(new Set(tried).size).to.equal(tried.length);
      expect(tried.length).to.be.at.most(needed.length * (Math.ceil(Math.log2(items.length)) + 3));
    }));

  it('leaves out items that only depend on each other', () =>
    check(picks(5, 7), fc.integer({ min: 1, max: 2 }), async ([items, picked], count) => {
      const [needed, group] = [picked.slice(0, count), picked.slice(count)];
      const found = await smallestSet(items, async (set) => {
        const taken = group.filter((item) => set.includes(item)).length;
        if (taken > 0 && taken < group.length) return 'unclear';
        return needed.every((item) => set.includes(item)) ? 'works' : 'fails';
      });
      expect(found).to.deep.equal(sorted(needed));
    }));

  it('returns a set that works, and does not without any one item, whatever the answers are', () =>
    check(
      fc.integer({ min: 1, max: 12 }),
      fc.func(fc.constantFrom('works', 'fails', 'unclear')),
      async (length, any) => {
        const answer = (set) => (set.length === length ? 'works' : set.length === 0 ? 'fails' : any(set));
        const found = await smallestSet(range(length), async (set) => answer(set));
        expect(answer(found)).to.equal('works');
        expect(found.map((item) => answer(found.filter((each) => each !== item)))).not.to.include('works');
      },
    ));
});

describe('the search for a part that works', () => {
  it('gets around an item that spoils each trial', () =>
    check(picks(2, 2), async ([items, [needed, spoiler]]) => {
      fc.pre(items.length <= 256);
      const found = await workingPart(items, async (set) =>
        set.includes(spoiler) ? 'unclear' : set.includes(needed) ? 'works' : 'fails',
      );
      expect(found).to.include(needed).and.not.include(spoiler);
    }));

  it('gives up if all is unclear', async () => {
    let tries = 0;
    expect(await workingPart(range(1000), async () => ++tries && 'unclear')).to.equal(undefined);
    expect(tries).to.equal(17);
  });
});
