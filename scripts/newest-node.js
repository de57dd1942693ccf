import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';

const NEWEST_LTS = 26;
const FOLDER = join(import.meta.dirname, '../node_modules/.newest-node');

/** The newest Node LTS, on which some tests run as well: the one that NEWEST_NODE names, or the installed one. */
export const findNewestNode = () =>
  process.env.NEWEST_NODE || [join(FOLDER, 'bin/node')].find((file) => fs.existsSync(file));

/** Installs conda-forge's build, where the machine has micromamba. */
export function installNewestNode() {
  if (findNewestNode()) return;
  const args = [
    'create',
    '--yes',
    '--quiet',
    '--prefix',
    FOLDER,
    '--channel',
    'conda-forge',
    `nodejs=${NEWEST_LTS}`,
  ];
  try {
    execFileSync('micromamba', args, { stdio: ['ignore', 2, 2] });
  } catch (error) {
    const reason = error.code === 'ENOENT' ? 'micromamba is not installed' : 'micromamba failed';
    console.error(`No test will run on the newest Node, since ${reason}. NEWEST_NODE can name one.`);
  }
}
