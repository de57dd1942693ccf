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

describe('a report of failures at one place', () => {
  it('keeps one copy of the lines that they share, and loses none', () => {
    const collector = new Collector();
    const indexes = [0, 1, 1, 2];
    for (const [id, index] of indexes.entries())
      collector.add({ kind: 'test', id: `${id}`, test: failed(index) });
    const { tests } = collector.report;
    expect(tests).to.deep.equal(indexes.map(failed));
    const [one, other] = tests.slice(-2).map(({ failure }) => failure);
    expect(one.stack).to.equal(other.stack);
    expect(one.explanation[0].rows[1]).to.equal(other.explanation[0].rows[1]);
    collector.add({ kind: 'postscript', id: '1', block: { kind: 'text', lines: [] } });
    expect(tests.map(({ failure }) => failure.explanation.length)).to.deep.equal([1, 2, 1, 1]);
  });
});
