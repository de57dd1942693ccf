import { expect } from 'chai';
import { withSpec } from './support.js';

const FILE = '__snapshots__/a.js.md';

describe('a snapshot of chai-karma-snapshot', () => {
  it('warns where it holds nothing of the value, and prints no hidden state without end', async () => {
    const stored = { empty: 'ArrayBuffer []', holes: 'Array [\n  undefined,\n]', endless: 'Object {}' };
    const { test } = await withSpec(
      `const endless = () => Object.defineProperty({}, Symbol(), { get: endless });
      snap('empty', new ArrayBuffer(1)); snap('holes', Array(1)); snap('endless', [endless()]);`,
      {
        [FILE]: Object.entries(stored)
          .map(([title, text]) => `#### \`${title}\`\n\n\`\`\`\n${text}\n\`\`\`\n\n`)
          .join(''),
      },
    ).lucid(['a.js']);
    expect(test('empty').warnings[0].detail).to.include('has ArrayBuffer [] whatever the value holds');
    expect(test('holes')).to.deep.include({ state: 'passed', warnings: [] });
    expect(test('endless').failure.message).to.include('to match the snapshot');
  });
});
