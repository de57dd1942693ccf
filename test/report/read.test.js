import fs from 'node:fs';
import { expect } from 'chai';
import { mergeReports } from '../../build/report/merge.js';
import { readReport } from '../../build/report/read.js';
import { project } from '../support/project.js';

const STATS = { tests: 1, passes: 1, failures: 0, pending: 0 };
const read = (content) => readReport(project({ 'r.json': content }).path('r.json'));

describe('saved reports', () => {
  it('need only the documented fields, and keep unknown ones', () => {
    const { tests } = read(
      JSON.stringify({ version: 1, stats: STATS, tests: [{ titlePath: ['x'], state: 'passed', later: 1 }] }),
    );
    expect(tests[0]).to.deep.include({ warnings: [], assertions: 0, later: 1 });
  });

  for (const [content, reason] of [
    ['', 'it is empty'],
    ['<xml/>', 'it is not a mocha-lucid report'],
    ['{ "stats": {} }', 'it has no format version'],
    ['{ "version": 3 }', 'is newer than 2: upgrade mocha-lucid'],
    ['{ "version": 1, }', 'it is not valid JSON'],
    [`{ "a": ${'['.repeat(100)}`, 'nests deeper than the limit of 64'],
    [
      JSON.stringify({ version: 1, stats: STATS, tests: [{ titlePath: ['x'], state: 'odd' }] }),
      'tests.0.state',
    ],
  ]) {
    it(`are refused: ${reason}`, () =>
      expect(() => read(content))
        .to.throw(/cannot read .*r\.json/)
        .with.property('message')
        .that.includes(reason));
  }

  it('are refused past their size, or when missing', () => {
    const file = project({ 'r.json': '' }).path('r.json');
    fs.truncateSync(file, 257 * 2 ** 20);
    expect(() => readReport(file)).to.throw('larger than the limit of 256 MB');
    expect(() => readReport(`${file}.gone`)).to.throw('there is no such file');
  });

  it('of version 2 open whole, and merge with those of version 1', () => {
    const [first, second] = [1, 2].map(
      (version) => new URL(`../stored/report-${version}.json`, import.meta.url),
    );
    expect(readReport(second)).to.deep.equal(JSON.parse(fs.readFileSync(second, 'utf8')));
    const merged = mergeReports([first, second, second].map(readReport));
    expect(merged.stats.otherAssertions).to.equal(2);
    expect(merged.warnings.map(({ detail }) => detail)).to.deep.equal(['.only hides 1 test']);
    expect(merged.tests.at(-1).warnings.map(({ kind }) => kind)).to.deep.equal(['vacuous']);
  });

  it('merge with their hooks in place and their snapshots summed', () => {
    const shard = readReport(new URL('../stored/report-1.json', import.meta.url));
    const merged = mergeReports([shard, shard]);
    expect(merged.hookFailures[1].position).to.equal(shard.tests.length + shard.hookFailures[0].position);
    expect(merged.snapshots.written).to.equal(2 * shard.snapshots.written);
  });
});
