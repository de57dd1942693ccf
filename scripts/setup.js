// Makes a fresh checkout ready. With `tests`, it also gets the packages of test/versions, other runtimes and browsers.
import { exec, execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { findFirefox } from './firefox.js';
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

/** Installs Debian's packages, which only root may do. */
async function installFromDebian(packages) {
  if (packages.length === 0 || process.getuid?.() !== 0) return;
  const names = packages.join(' ');
  console.error(`Installing ${names}`);
  try {
    await promisify(exec)(
      `apt-get update -qq && apt-get install -qq -y --no-install-recommends ${names} >/dev/null`,
    );
  } catch {
    console.error(`Debian's ${names} cannot be installed here.`);
  }
}

async function installBrowsers({ firefox }) {
  const { findChromium } = await import('../examples/browser/chromium.js');
  await installFromDebian([
    ...(findChromium() ? [] : ['chromium', 'fonts-dejavu-core']),
    ...(firefox && !findFirefox() ? ['firefox-esr'] : []),
  ]);
  if (firefox && !findFirefox())
    console.error('There is no firefox-esr on the PATH, so its test is skipped.');
  // Playwright's Chromium goes into the user's own cache.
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
  await Promise.all([...installs, installBrowsers({ firefox: true }), installRuntimes()]);
}
if (process.argv[2] === 'bench') {
  await Promise.all([
    install('bench'),
    install('test/versions/runners'),
    installBrowsers({ firefox: false }),
  ]);
}
