// Makes a fresh checkout ready. With `tests`, it also gets the packages of test/versions, other runtimes and a browser.
import { exec, execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { installRuntimes } from './runtimes.js';

const run = (command) => execSync(command, { stdio: ['ignore', 2, 2] });

/** Installs a folder's packages, unless that was done for this lock file. */
async function install(folder) {
  const stamp = join(folder, 'node_modules/.installed');
  const lock = createHash('sha256')
    .update(fs.readFileSync(join(folder, 'package-lock.json')))
    .digest('hex');
  if (fs.existsSync(stamp) && fs.readFileSync(stamp, 'utf8') === lock) return;
  console.error(`Installing the packages of ${folder}`);
  await promisify(exec)('npm ci --no-audit --no-fund --loglevel=error --ignore-scripts', { cwd: folder });
  fs.writeFileSync(stamp, lock);
}

async function installBrowser() {
  const { findChromium } = await import('../examples/browser/chromium.js');
  if (findChromium()) return;
  console.error('Installing Chromium');
  // Only root gets the system's package. Anyone else gets Playwright's Chromium, which goes into their own cache.
  try {
    if (process.getuid?.() === 0)
      await promisify(exec)(
        'apt-get update -qq && apt-get install -qq -y --no-install-recommends chromium fonts-dejavu-core >/dev/null',
      );
  } catch {
    console.error("Debian's Chromium cannot be installed here.");
  }
  try {
    if (!findChromium()) run('npx playwright-core install chromium');
  } catch {
    console.error('The tests need Chromium: install it, or set CHROMIUM to its path.');
    process.exit(1);
  }
}

await install('.');
run('node scripts/build.js');
// Mocha and the examples find this package by its name.
if (!fs.existsSync('node_modules/mocha-lucid'))
  fs.symlinkSync(process.cwd(), 'node_modules/mocha-lucid', 'junction');

if (process.argv[2] === 'tests') {
  const installs = fs.readdirSync('test/versions').map((name) => install(`test/versions/${name}`));
  await Promise.all([...installs, installBrowser(), installRuntimes()]);
}
if (process.argv[2] === 'bench') {
  await Promise.all([install('bench'), install('test/versions/runners'), installBrowser()]);
}
