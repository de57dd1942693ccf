import { expect } from 'chai';
import { resolveOptions } from '../../build/options/resolve.js';
import { browserRuns } from '../../build/setup-browsers.js';

describe('an option that chooses tests', () => {
  for (const reporterOptions of [
    'shard=0/2',
    'shard=3/2',
    'shard=1/0',
    'shard=2',
    'seed=-1',
    'seed=9007199254740993',
    'order=rand',
    'rerun=0123456789+',
  ])
    it(`is refused as ${reporterOptions}`, () => {
      const resolve = () => resolveOptions({ reporterOptions, env: {}, isOurReporter: false, quiet: true });
      expect(resolve).to.throw(`the option ${reporterOptions.split('=')[0]} takes`);
    });

  it('is refused in a browser', () => {
    for (const options of [{ order: 'random' }, { seed: 0 }, { shard: '1/2' }, { timings: 'run.json' }])
      expect(() => browserRuns({ options })).to.throw('does not work in a browser');
  });
});
