import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const PATIENCE_MS = 60_000;
const PEAK_FILE = join(tmpdir(), `bench-peak-${process.pid}`);

/** One whole process, with its output piped. Undefined where it gives no answer in time. */
function runOnce({ args, cwd, env, exits = 0, patience = PATIENCE_MS }) {
  fs.writeFileSync(PEAK_FILE, '');
  const start = performance.now();
  const { status, error, stderr } = spawnSync(process.execPath, args, {
    cwd,
    timeout: patience,
    killSignal: 'SIGKILL',
    maxBuffer: 2 ** 30,
    env: {
      PATH: process.env.PATH,
      NO_COLOR: '1',
      PEAK_FILE,
      NODE_OPTIONS: `--require "${import.meta.dirname}/peak.cjs"`,
      ...env,
    },
  });
  const time = performance.now() - start;
  const usages = fs
    .readFileSync(PEAK_FILE, 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(' ').map(Number));
  fs.rmSync(PEAK_FILE);
  if (error || status === null) return undefined;
  if (Math.sign(status) !== exits) throw new Error(`${args.join(' ')} exited with ${status}:\n${stderr}`);
  return {
    time,
    cpu: usages.reduce((sum, [, cpu]) => sum + cpu, 0),
    megabytes: Math.max(...usages.map(([peak]) => peak)) / 1024,
  };
}

/** Rounds away from the median, so that few values still show their spread. */
export function quantile(values, share) {
  const round = share < 0.5 ? Math.floor : Math.ceil;
  return values.toSorted((a, b) => a - b)[round(share * (values.length - 1))];
}

/** Runs the commands in turn, round after round, and prints each against the first. */
export function compare(title, commands, rounds) {
  const samples = commands.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, command] of commands.entries()) {
      // The slow peers are far enough off that a few rounds tell.
      const isDone = round >= (command.rounds ?? rounds) || samples[index].includes(undefined);
      if (!isDone) samples[index].push(runOnce(command));
    }
  }
  const median = (runs, key) =>
    quantile(
      runs.map((run) => run[key]),
      0.5,
    );
  const [base] = samples;
  console.log(`\n${title}`);
  for (const [index, runs] of samples.entries()) {
    const name = commands[index].name.padEnd(26);
    if (runs.includes(undefined)) {
      console.log(`  ${name} no answer in ${PATIENCE_MS / 1000} s`);
      continue;
    }
    const ratios = runs.map((run, round) => run.time / base[round].time);
    const [low, middle, high] = [0.25, 0.5, 0.75].map((share) => quantile(ratios, share).toFixed(2));
    const cpu = quantile(
      runs.map((run, round) => run.cpu / base[round].cpu),
      0.5,
    );
    const memory = median(runs, 'megabytes');
    const best = (all) => Math.min(...all.map(({ time }) => time));
    console.log(
      `  ${name} ${middle} × (${low}–${high})  best ${(best(runs) / best(base)).toFixed(2)} × ${best(runs).toFixed(0).padStart(6)} ms` +
        `  CPU ${cpu.toFixed(2)} ×` +
        `  ${(memory / median(base, 'megabytes')).toFixed(2)} × ${memory.toFixed(0).padStart(5)} MB`,
    );
  }
}
