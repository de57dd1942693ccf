import { spawn } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** Which Mocha and Chai the projects get: a folder of test/versions, or the newest. */
export const STACK = process.env.TEST_STACK ?? 'newest';

export const LUCID = ['--require', 'mocha-lucid/hooks', '--reporter', 'mocha-lucid'];
export const HOOKS = ['--require', 'mocha-lucid/hooks'];
export const PARALLEL = ['--parallel', '--jobs', '2'];

const home = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'mocha-lucid-')));
process.on('exit', () => fs.rmSync(home, { recursive: true, force: true }));

/** A folder whose node_modules has the stack's packages, and the checkout's where the stack has none. */
function folderOf(stack) {
  const folder = join(home, stack);
  if (fs.existsSync(folder)) return folder;
  fs.mkdirSync(join(folder, 'node_modules'), { recursive: true });
  const sources = [...(stack === 'newest' ? [] : [join(ROOT, 'test/versions', stack)]), ROOT];
  for (const source of sources.map((each) => join(each, 'node_modules'))) {
    for (const name of fs.readdirSync(source).filter((each) => !each.startsWith('.'))) {
      const link = join(folder, 'node_modules', name);
      if (!fs.existsSync(link)) fs.symlinkSync(join(source, name), link, 'junction');
    }
  }
  return folder;
}

/** A user's project in a temporary folder, with these files. */
export function project(files = {}, { stack = STACK, bare = false } = {}) {
  const folder = fs.mkdtempSync(join(bare ? home : folderOf(stack), 'project-'));
  const path = (name) => join(folder, name);
  // Compilers and large tools are several times slower while V8 counts their blocks.
  const coverage = ['loaders', 'hosts'].includes(stack) && { NODE_V8_COVERAGE: '' };
  const self = {
    folder,
    path,
    has: (name) => fs.existsSync(path(name)),
    read: (name) => fs.readFileSync(path(name), 'utf8'),
    json: (name) => JSON.parse(self.read(name)),
    write(more) {
      for (const [name, content] of Object.entries(more)) {
        fs.mkdirSync(dirname(path(name)), { recursive: true });
        fs.writeFileSync(path(name), content);
      }
      return self;
    },
    copy(source, name = '.') {
      fs.cpSync(join(ROOT, source), path(name), {
        recursive: true,
        filter: (each) => !/(?:node_modules|failures)$/.test(each),
      });
      return self;
    },
    bin: join(folderOf(stack), 'node_modules/mocha/bin/mocha.js'),
    start: (command, args, env) => start(command, args, folder, { ...coverage, ...env }),
    run: (command, args, env) => self.start(command, args, env).ended,
    node: (args, env) => self.run(process.execPath, args, env),
    mocha: (args = [], env) => self.node([self.bin, ...args], env),
    /** Runs Mocha with the hooks and the reporter, and adds the saved report to the result. */
    async lucid(args = [], env) {
      fs.rmSync(path('report.json'), { force: true });
      const result = await self.mocha([...LUCID, '-O', 'json=report.json', ...args], env);
      const report = self.has('report.json') ? self.json('report.json') : undefined;
      return {
        ...result,
        report,
        test: (title) => report.tests.find(({ titlePath }) => titlePath.at(-1) === title),
      };
    },
  };
  return self.write({ 'package.json': '{ "type": "module" }', ...files });
}

/** A process that hangs fails its test, and does not outlive it. */
const PATIENCE_MS = 100_000;

function start(command, args, cwd, env = {}) {
  const { PATH, HOME, NODE_V8_COVERAGE, CHROMIUM } = process.env;
  const child = spawn(command, args, {
    cwd,
    env: { PATH, HOME, NODE_V8_COVERAGE, CHROMIUM, ...env },
    timeout: PATIENCE_MS,
  });
  const result = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'])
    child[name].setEncoding('utf8').on('data', (text) => (result[name] += text));
  const ended = new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (code, signal) => resolve({ ...result, code, signal }));
  });
  /** Resolves once the output has matched. */
  const printed = (pattern) =>
    new Promise((resolve, reject) => {
      const check = () => pattern.test(result.stdout + result.stderr) && resolve(result);
      for (const stream of [child.stdout, child.stderr]) stream.on('data', check);
      child.on('close', () =>
        reject(new Error(`it ended without printing ${pattern}:\n${result.stdout}${result.stderr}`)),
      );
      check();
    });
  return { child, ended, printed };
}

/** A spec's text, with Chai imported. */
export const spec = (body) =>
  `import * as chai from 'chai'; const { assert, expect, Assertion } = chai.default ?? chai;\n${body}`;

export const fixture = (name) => fs.readFileSync(join(ROOT, 'test/fixtures', name), 'utf8');
