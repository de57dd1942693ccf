import { expect } from 'chai';
import { project } from '../support/project.js';
import { counts, withSpec } from './support.js';

const FILE = '__snapshots__/vitest.js.snap';

describe("Vitest's files", () => {
  it('match, and are updated, added to and pruned in their own style', async () => {
    const shop = project().copy('test/stored/snapshots');
    const stored = shop.read(FILE);
    expect(counts(await shop.lucid(['vitest.js'], { CI: '1' }))).to.deep.equal({ matched: 5 });

    const withoutHinted = stored.replace(/exports.*with tax.*\n\n/, '');
    shop.write({ [FILE]: `${withoutHinted.replace('1970', '1971')}\nexports[\`cart > gone 1\`] = \`1\`;\n` });
    const run = await shop.lucid(['vitest.js'], { UPDATE: '1', PRUNE: '1' });
    expect(counts(run)).to.deep.equal({ matched: 3, written: 1, updated: 1, removed: 1 });
    expect(shop.read(FILE)).to.equal(stored);
  });

  it('match with the escaped quotes of early versions, and with titles joined by spaces', async () => {
    const shop = withSpec(`describe('s', () => { snap('x', ['"']); snap('y', 1); });`, {
      '__snapshots__/a.js.snap':
        '// Vitest Snapshot v1\n\nexports[`s > x 1`] = `\n[\n  "\\\\"",\n]\n`;\n\nexports[`s y 1`] = `1`;\n',
    });
    expect(counts(await shop.lucid(['a.js'], { CI: '1' }))).to.deep.equal({ matched: 2 });
  });
});
