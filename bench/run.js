// npm run bench -- [--no-peers] [--parts] [--rounds N] [TEXT]: the cases whose title has TEXT.
// npm run bench -- [--parts] [--rounds N] --in FOLDER -- ARGUMENTS: the suite of a project, with Mocha's arguments.
import fs from 'node:fs';
import os from 'node:os';
import { parseArgs } from 'node:util';
import { BROWSERS } from './browsers.js';
import { FEATURES } from './features.js';
import { compare } from './measure.js';
import { runnersFor, WORK } from './runners.js';
import { measureProject, SUITES } from './suites.js';
import { WHY } from './why.js';
import { WORKLOADS } from './workloads.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    'no-peers': { type: 'boolean' },
    parts: { type: 'boolean' },
    rounds: { type: 'string' },
    in: { type: 'string' },
  },
});
const isChosen = (title) => !values.in && title.includes(positionals[0] ?? '');

console.log(`Node ${process.version}, ${os.availableParallelism()} × ${os.cpus()[0].model}`);
console.log(
  'Time against the first row: median (quartiles), and the best round of each. Then CPU time and peak memory.',
);
const settings = {
  withPeers: !values['no-peers'],
  parts: values.parts,
  rounds: values.rounds && Number(values.rounds),
};
try {
  if (values.in) measureProject(values.in, positionals, settings);
  for (const [title, measure] of Object.entries(SUITES)) if (isChosen(title)) measure(settings);
  for (const { title, body, fails, rounds = 15 } of WORKLOADS.filter((each) => isChosen(each.title))) {
    compare(title, runnersFor(body, { ...settings, exits: fails ? 1 : 0 }), settings.rounds ?? rounds);
  }
  for (const [title, measure] of Object.entries({ ...FEATURES, ...BROWSERS, ...WHY }))
    if (isChosen(title)) await measure(settings);
} finally {
  fs.rmSync(WORK, { recursive: true, force: true });
}
