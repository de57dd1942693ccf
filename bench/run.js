// npm run bench -- [--no-peers] [TEXT]: the cases whose title has TEXT.
import fs from 'node:fs';
import os from 'node:os';
import { parseArgs } from 'node:util';
import { BROWSERS } from './browsers.js';
import { FEATURES } from './features.js';
import { compare } from './measure.js';
import { runnersFor, WORK } from './runners.js';
import { WHY } from './why.js';
import { WORKLOADS } from './workloads.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { 'no-peers': { type: 'boolean' } },
});
const isChosen = (title) => title.includes(positionals[0] ?? '');

console.log(`Node ${process.version}, ${os.availableParallelism()} × ${os.cpus()[0].model}`);
console.log(
  'Time against the first row: median (quartiles), and milliseconds. Then CPU time and peak memory.',
);
try {
  for (const { title, body, fails, option, rounds = 15 } of WORKLOADS.filter((each) =>
    isChosen(each.title),
  )) {
    compare(
      title,
      runnersFor(body, { exits: fails ? 1 : 0, option, withPeers: !values['no-peers'] }),
      rounds,
    );
  }
  for (const [title, measure] of Object.entries({ ...FEATURES, ...BROWSERS, ...WHY }))
    if (isChosen(title)) await measure();
} finally {
  fs.rmSync(WORK, { recursive: true, force: true });
}
