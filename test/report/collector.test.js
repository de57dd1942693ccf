import { expect } from 'chai';
import { Collector } from '../../build/report/collector.js';

const row = (side, text) => ({ side, text: [{ text }] });

const failed = (index) => ({
  titlePath: [`test ${index}`],
  state: 'failed',
  assertions: 1,
  failure: {
    explanation: [{ kind: 'diff', rows: [row('actual', String(index)), row('expected', "'full'")] }],
    location: { file: 'a.js', line: 1 },
    stack: [[{ text: 'at a.js:1' }]],
  },
});

describe('a report of thousands of failures', () => {
  it('keeps one copy of the lines that they share, and loses none', () => {
    const collector = new Collector();
    const indexes = [...Array(2100).keys()];
    for (const index of indexes) collector.add({ kind: 'test', id: String(index), test: failed(index) });
    const { tests } = collector.report;
    expect(tests).to.deep.equal(indexes.map(failed));
    const [one, other] = tests.slice(-2).map(({ failure }) => failure);
    expect(one.stack).to.equal(other.stack);
    expect(one.explanation[0].rows[1]).to.equal(other.explanation[0].rows[1]);
  });
});
