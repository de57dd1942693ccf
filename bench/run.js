// npm run bench -- [--no-peers] [--parts] [--rounds N] [TEXT]: the cases whose title has TEXT.
import fs from 'node:fs';
import os from 'node:os';
import { parseArgs } from 'node:util';
import { BROWSERS } from './browsers.js';
import { FEATURES } from './features.js';
import { compare } from './measure.js';
import { runnersFor, WORK } from './runners.js';
import { SUITES } from './suites.js';
import { WHY } from './why.js';
import { WORKLOADS } from './workloads.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { 'no-peers': { type: 'boolean' }, parts: { type: 'boolean' }, rounds: { type: 'string' } },
});
const isChosen = (title) => title.includes(positionals[0] ?? '');

console.log(`Node ${process.version}, ${os.availableParallelism()} × ${os.cpus()[0].model}`);
console.log(
  'Time against the first row: median (quartiles), and milliseconds. Then CPU time and peak memory.',
);
const settings = {
  withPeers: !values['no-peers'],
  parts: values.parts,
  rounds: values.rounds && Number(values.rounds),
};
try {
  for (const [title, measure] of Object.entries(SUITES)) if (isChosen(title)) measure(settings);
  for (const { title, body, fails, rounds = 15 } of WORKLOADS.filter((each) => isChosen(each.title))) {
    compare(title, runnersFor(body, { ...settings, exits: fails ? 1 : 0 }), settings.rounds ?? rounds);
  }
  for (const [title, measure] of Object.entries({ ...FEATURES, ...BROWSERS, ...WHY }))
    if (isChosen(title)) await measure();
} finally {
  fs.rmSync(WORK, { recursive: true, force: true });
}
