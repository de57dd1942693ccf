// The other runtimes that some tests run on.
import { execFile } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';

/** For each one: its package on conda-forge, its program, and the variable that can name another copy. */
const RUNTIMES = {
  'newest-node': { spec: 'nodejs=26', program: 'node', variable: 'NEWEST_NODE' },
  bun: { spec: 'bun', program: 'bun', variable: 'BUN' },
  deno: { spec: 'deno', program: 'deno', variable: 'DENO' },
};

const folderOf = (name) => join(import.meta.dirname, `../node_modules/.${name}`);

export function findRuntime(name) {
  const { program, variable } = RUNTIMES[name];
  return process.env[variable] || [join(folderOf(name), 'bin', program)].find((file) => fs.existsSync(file));
}

/** Installs conda-forge's builds, where the machine has micromamba. */
export async function installRuntimes() {
  for (const [name, { spec, variable }] of Object.entries(RUNTIMES)) {
    if (findRuntime(name)) continue;
    const args = ['create', '--yes', '--quiet', '--prefix', folderOf(name), '--channel', 'conda-forge', spec];
    try {
      await promisify(execFile)('micromamba', args);
    } catch (error) {
      const reason = error.code === 'ENOENT' ? 'micromamba is not installed' : error.message.trim();
      console.error(`No test will run on ${name}, since ${reason}. ${variable} can name its program.`);
    }
  }
}
