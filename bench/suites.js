// Published packages whose tarballs hold their own Mocha and Chai tests.
import { execSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join, resolve } from 'node:path';
import { compare } from './measure.js';
import { mochasFor, WORK } from './runners.js';

const ROUNDS = 11;

const PUBLISHED = [
  { name: 'cborg', packages: 'cborg@6.2.1 chai@6.2.2 ipld-garbage@5.0.0', args: ['test/test-*.js'] },
  {
    name: 'asynciterator',
    packages: 'asynciterator@2.0.1 chai@4.5.0 sinon@4.5.0 sinon-chai@2.14.0',
    args: ['--require', './test/setup.js', 'test/*-test.js'],
  },
  { name: 'chai-string', packages: 'chai-string@2.0.0 chai@5.3.3', args: ['test/test.js'] },
  {
    // It was written for Chai 3, so 13 of its tests fail, and it stands for a red run.
    name: 'passport-jwt',
    packages: 'passport-jwt@4.0.1 chai@4.5.0 chai-passport-strategy@1.0.1 sinon@1.17.7',
    args: ['--require', './test/bootstrap.js', 'test/*test.js'],
    exits: 1,
  },
];

function measure({ name, packages, args, exits }, settings) {
  const folder = join(WORK, name);
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(join(folder, 'package.json'), '{}');
  execSync(`npm install --silent --ignore-scripts --legacy-peer-deps --no-audit ${packages}`, {
    cwd: folder,
  });
  const cwd = join(folder, 'node_modules', name);
  const commands = mochasFor(args, settings).map((command) => ({ ...command, cwd, exits }));
  compare(`published: ${name}`, commands, settings.rounds ?? ROUNDS);
}

/** Times the suite of a checkout with its own Mocha and configuration. Each run must end as the first did. */
export function measureProject(folder, args, settings) {
  const cwd = resolve(folder);
  const mocha = createRequire(join(cwd, 'package.json')).resolve('mocha/bin/mocha.js');
  const commands = mochasFor(args, settings, [mocha]);
  const { status } = spawnSync(process.execPath, commands[0].args, { cwd, stdio: 'ignore' });
  const each = { cwd, env: process.env, exits: Math.sign(status), patience: 0 };
  compare(
    basename(cwd),
    commands.map((command) => ({ ...command, ...each })),
    settings.rounds ?? ROUNDS,
  );
}

export const SUITES = Object.fromEntries(
  PUBLISHED.map((suite) => [`published: ${suite.name}`, (settings) => measure(suite, settings)]),
);
