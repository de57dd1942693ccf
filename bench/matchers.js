// Passing matchers against Chai's deep.equal on the same values, in one process.
import { expect, use } from 'chai';
import { Success } from 'kekka';
import matchers from 'mocha-lucid/chai';
import moment from 'moment';

use(matchers);
const record = (id) => ({ id, name: `item ${id}`, tags: ['a', 'b'], at: new Date(id) });
const records = () => Array.from({ length: 100 }, (_, id) => record(id));
const failure = () => Object.assign(new TypeError('no', { cause: new Error('why') }), { code: 1 });

const CASES = {
  'same.error': [failure, (a, b) => expect(a).to.be.same.error(b)],
  'shallowDeepEqual, 1 record': [() => record(1), (a, b) => expect(a).to.shallowDeepEqual(b)],
  'shallowDeepEqual, 100': [records, (a, b) => expect(a).to.shallowDeepEqual(b)],
  'same.moment, Dates': [() => new Date(1), (a, b) => expect(a).to.be.same.moment(b)],
  'sameOrAfter.moment, Dates': [() => new Date(1), (a, b) => expect(a).to.be.sameOrAfter.moment(b, 'day')],
  'same.moment, Moments': [() => moment(1), (a, b) => expect(a).to.be.same.moment(b, 'day')],
  'deep.successWrapping': [() => Success(record(1)), (a, b) => expect(a).to.be.deep.successWrapping(b.value)],
};

function timeOf(assertion, a, b) {
  const start = performance.now();
  let count = 0;
  for (; performance.now() - start < 50; count++) assertion(a, b);
  return (performance.now() - start) / count;
}

const deepEqual = (a, b) => expect(a).to.be.deep.equal(b);
console.log("\nmatchers: passing, against Chai's deep.equal");
for (const [name, [create, assertion]] of Object.entries(CASES)) {
  const [a, b] = [create(), create()];
  const ratios = Array.from({ length: 9 }, () => timeOf(assertion, a, b) / timeOf(deepEqual, a, b));
  const [, , low, , middle, , high] = ratios.toSorted((x, y) => x - y).map((ratio) => ratio.toFixed(2));
  console.log(`  ${name.padEnd(26)} ${middle} × (${low}–${high})`);
}
