import fs from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { ROOT } from './project.js';

const TAGS = {
  1: 'bold',
  31: 'red',
  32: 'green',
  33: 'yellow',
  35: 'magenta',
  36: 'cyan',
  90: 'dim',
  '1;33': 'bold yellow',
  '7;31': 'on red',
  '7;32': 'on green',
  0: '/',
};

/** Output without what changes from run to run, and with its colours as tags. */
export const readable = (output) =>
  output
    .replace(/\x1B\[(?:31|33)m \(\d+ms\)\x1B\[0m|(?<=[✔⚠].*) \(\d+ms\)/g, '')
    .replace(/\(\d+m?s\)/g, '(0ms)')
    .replace(/\x1B\[([\d;]+)m/g, (_code, numbers) => `<${TAGS[numbers] ?? numbers}>`);

/** Compares with a file of test/golden. Only GOLDEN=write makes or changes one. */
export function expectGolden(name, text) {
  const file = join(ROOT, 'test/golden', name);
  if (process.env.GOLDEN === 'write') fs.writeFileSync(file, text);
  expect(text, name).to.equal(fs.readFileSync(file, 'utf8'));
}
