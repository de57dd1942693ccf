// Run this in its folder after npm has changed the lock file.
import fs from 'node:fs';

const lock = JSON.parse(fs.readFileSync('package-lock.json', 'utf8'));

// Hardhat 2 installs its engine for seven platforms, 210 MB in all. This makes npm take only the one that it needs.
const engine = lock.packages['node_modules/@nomicfoundation/edr'];
engine.optionalDependencies ??= engine.dependencies;
delete engine.dependencies;

for (const [path, entry] of Object.entries(lock.packages)) {
  const [, os, cpu] = /\/edr-(\w+)-(\w+)/.exec(path) ?? [];
  if (!os) continue;
  Object.assign(entry, { optional: true, os: [os], cpu: [cpu] });
  // Under Node 20, npm would skip the engine of Hardhat 3, which the tests run on a newer Node.
  delete entry.engines;
}

fs.writeFileSync('package-lock.json', `${JSON.stringify(lock, null, 2)}\n`);
