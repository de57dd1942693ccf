import { expect } from 'chai';
import fc from 'fast-check';
import { TestChoice } from '../../build/adapters/mocha/selection.js';
import { WrittenTests } from '../../build/adapters/mocha/written-tests.js';
import { order } from '../../build/features/order/index.js';
import { partition } from '../../build/features/shard/choose.js';
import { Moment } from '../../build/platform/moment.js';
import { flawOfShards } from '../../build/report/merge.js';
import { Suite, Test } from 'mocha';

const holds = (...parts) => fc.assert(fc.property(...parts), { seed: 24, numRuns: 100 });

const title = fc.constantFrom('a', 'b', 'c', 'd', 'é');
const { outline } = fc.letrec((tie) => ({
  outline: fc.record({
    title,
    tests: fc.array(title, { maxLength: 5 }),
    suites: fc.oneof({ maxDepth: 3 }, fc.constant([]), fc.array(tie('outline'), { maxLength: 3 })),
  }),
}));

/** Builds Mocha's suites. Each test has its written position as `number`, and is left out unless `keeps` that. */
function rootOf(outlines, keeps = () => true) {
  const root = new Suite('', {}, true);
  let count = 0;
  function add(parent, { title: name, tests, suites }, file) {
    const suite = Object.assign(Suite.create(parent, name), { file });
    for (const test of tests.map((each) =>
      Object.assign(new Test(each, () => {}), { file, number: count++ }),
    ))
      if (keeps(test.number)) suite.addTest(test);
    for (const child of suites) add(suite, child, file);
  }
  outlines.forEach((each, index) => add(root, each, `${index % 3}.js`));
  return root;
}

function shuffled(root, seed) {
  const moments = { testsAreCollected: new Moment() };
  const run = { root, seed, moments, written: new WrittenTests(root), mochaOptions: {}, isWorker: true };
  order.inEvery(run);
  moments.testsAreCollected.emit(new TestChoice(run));
  return run;
}

const testsOf = ({ tests, suites }) => [...tests, ...suites.flatMap(testsOf)];
const numbersOf = (suite) => testsOf(suite).map(({ number }) => number);
const isWhole = (suite) =>
  [...suite.tests, ...suite.suites].every(({ parent }) => parent === suite) && suite.suites.every(isWhole);

describe('a random order', () => {
  const outlines = fc.array(outline, { maxLength: 5 });

  it('is a permutation that keeps suites whole, and changes no id', () => {
    let moved = 0;
    holds(outlines, fc.nat(), (given, seed) => {
      const [plain, { root, written }] = [rootOf(given), shuffled(rootOf(given), seed)];
      expect(numbersOf(root).toSorted((a, b) => a - b)).to.deep.equal(numbersOf(plain));
      expect(isWhole(root)).to.equal(true);
      const asWritten = new WrittenTests(plain);
      const ids = testsOf(plain).map((test) => asWritten.idOf(test));
      expect(new Set(ids).size).to.equal(ids.length);
      for (const test of testsOf(root)) expect(written.idOf(test)).to.equal(ids[test.number]);
      moved += String(numbersOf(root)) !== String(numbersOf(plain));
    });
    expect(moved).to.be.above(50);
  });

  it('is kept by any part of the tests', () =>
    holds(outlines, fc.nat(), fc.func(fc.boolean()), (given, seed, keeps) => {
      const whole = numbersOf(shuffled(rootOf(given), seed).root);
      expect(numbersOf(shuffled(rootOf(given, keeps), seed).root)).to.deep.equal(
        whole.filter((each) => keeps(each)),
      );
    }));
});

describe('shards', () => {
  const specs = fc.uniqueArray(fc.tuple(fc.string(), fc.option(fc.nat(5000), { nil: undefined })), {
    selector: ([name]) => name,
    maxLength: 30,
    size: 'max',
  });
  const count = fc.integer({ min: 1, max: 8 });

  it('are a partition, whatever the order of the specs', () =>
    holds(specs, count, (pairs, parts) => {
      const [names, times] = [
        pairs.map(([name]) => name),
        new Map(pairs.filter(([, time]) => time !== undefined)),
      ];
      const split = partition(names, parts, times);
      expect(split.flat().toSorted()).to.deep.equal(names.toSorted());
      expect(split.filter((part) => part.length > 0)).to.have.length(Math.min(parts, names.length));
      expect(partition([...names, ...names].toReversed(), parts, times)).to.deep.equal(split);
    }));

  it('differ in time by no more than the slowest spec', () =>
    holds(fc.array(fc.nat(5000), { minLength: 8, maxLength: 30 }), count, (list, parts) => {
      const times = new Map(list.map((time, index) => [`${index}.js`, time]));
      const sums = partition([...times.keys()], parts, times).map((part) =>
        part.reduce((sum, name) => sum + times.get(name) + 1, 0),
      );
      expect(Math.max(...sums) - Math.min(...sums)).to.be.at.most(Math.max(...list) + 1);
    }));

  it('make a whole run only if each is there once', () =>
    holds(fc.array(fc.integer({ min: 1, max: 3 }), { minLength: 1, maxLength: 4 }), (indexes) => {
      const flaw = flawOfShards({ shards: indexes.map((index) => ({ index, count: 3, split: 'x' })) });
      expect(flaw === undefined).to.equal(indexes.toSorted().join() === '1,2,3');
    }));
});
