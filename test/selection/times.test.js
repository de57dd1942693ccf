import { expect } from 'chai';
import { plainLines } from '../../build/render/plain.js';
import { summaryLines } from '../../build/render/terminal/summary.js';
import { emptyReport } from '../../build/report/collector.js';
import { PARALLEL, project } from '../support/project.js';

const hook = (duration, calls = 1) => ({
  titlePath: ['s', '"before each" hook: reset'],
  file: 'a.js',
  calls,
  duration,
});

function summaryOf(duration, hooks, more) {
  const report = emptyReport();
  const tests = [400, 2500].map((time) => ({
    titlePath: [`t${time}`],
    file: 'a.js',
    duration: time,
    warnings: [],
  }));
  return plainLines(summaryLines({ ...report, stats: { ...report.stats, duration }, tests, hooks, ...more }));
}

describe('the times of hooks', () => {
  it('sum the calls of a hook over tests and workers, a failed one too, and leave out our own', async () => {
    const tests = "it('x', () => {}); it('y', () => {});";
    const shop = project({
      'root.cjs': 'exports.mochaHooks = { beforeEach: function reset(done) { setTimeout(done, 5); } };',
      'test/a.cjs': `describe('a', () => { after(function close(done) { setTimeout(done, 5, new Error('no')); }); ${tests} });`,
      'test/b.cjs': tests,
    });
    for (const flags of [[], PARALLEL]) {
      const { hooks } = (await shop.lucid(['-r', './root.cjs', ...flags])).report;
      expect(
        hooks.map(({ titlePath, file, calls }) => [titlePath.join(' '), file, calls]),
      ).to.have.deep.members([
        ['"before each" hook: reset', '', 4],
        ['a "after all" hook: close', 'test/a.cjs', 1],
      ]);
      for (const { duration, calls } of hooks) expect(duration).to.be.at.least(calls);
    }
  });

  it('are named only for a large share of the run, which is never above the whole', () => {
    expect(summaryOf(6000, [hook(3000, 30)])).to.include(
      '50% of the time (3 s) is in s › "before each" hook: reset (30 calls, a.js)',
    );
    expect(summaryOf(3000, [hook(8700)])).to.include('75% of the time');
    expect(summaryOf(60_000, [hook(3000)]) + summaryOf(900, [hook(800)], { tests: [] })).to.not.include(
      'reset',
    );
  });

  it('are listed among the slowest tests', () => {
    expect(summaryOf(6000, [hook(900, 30)], { slowest: 2 })).to.include(
      '  slowest:\n     2.5 s  t2500 (a.js)\n    900 ms  s › "before each" hook: reset (30 calls, a.js)\n\n',
    );
  });
});
