import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { host } from '../platform/host.js';

/** A file as it is or was. For a link, `bytes` is where it leads. */
export interface Content {
  bytes: Buffer;
  mode: number;
}

/** One of git's hunks, or a whole file that is new, deleted or no text. */
export interface Change {
  /** An absolute path. */
  file: string;
  /** The first changed line, in the file as it is now. */
  line: number;
  now: Content | undefined;
  before: Content | undefined;
  /** A hunk's lines with their line ends, in Latin-1 so that each byte is kept. */
  hunk?: { removed: string[]; added: string[] };
}

export interface History {
  root: string;
  /** What the changes are measured from, for people: `HEAD`, `main`. */
  since: string;
  changes: Change[];
}

export const LINK_MODE = 0o120000;

/** Returns git's output, or undefined if it fails. The settings keep it from refreshing the user's index. */
export function git(cwd: string, ...args: string[]): Buffer | undefined {
  const settings = ['--no-optional-locks', '--literal-pathspecs', '-c', 'diff.autoRefreshIndex=false'];
  const { status, stdout } = spawnSync('git', [...settings, ...args], { cwd, maxBuffer: 2 ** 30 });
  return status === 0 ? stdout : undefined;
}

const lineOf = (cwd: string, ...args: string[]): string | undefined =>
  git(cwd, ...args)
    ?.toString()
    .replace(/\n$/, '');

/** Returns undefined outside a repository, and before its first commit. `own` is a file that we write ourselves. */
export function readHistory(since: string | undefined, own: string | undefined): History | undefined {
  const top = lineOf(host.cwd, 'rev-parse', '--show-toplevel');
  const commitOf = (name: string): string | undefined =>
    lineOf(host.cwd, 'rev-parse', '--verify', '--quiet', '--end-of-options', `${name}^{commit}`);
  const base = top && commitOf(since ?? 'HEAD');
  if (since !== undefined && !base)
    throw new Error(`--since ${since}: ${top ? 'git knows no such revision' : 'this is no git repository'}`);
  if (!top || !base) return undefined;
  const root = fs.realpathSync(top);
  const from = (name: string, commit: string): History => ({
    root,
    since: name,
    changes: changesSince(root, commit).filter(({ file }) => file !== own),
  });
  const history = from(since ?? 'HEAD', base);
  if (since !== undefined || history.changes.length > 0) return history;
  const named = lineOf(root, 'symbolic-ref', '--short', 'refs/remotes/origin/HEAD');
  const branches = [
    named,
    'origin/main',
    'origin/master',
    'main',
    'master',
    lineOf(root, 'config', 'init.defaultBranch'),
  ];
  // The nearest fork has the fewest changes that are not this branch's own.
  const forks = branches.flatMap((branch) => {
    const fork = branch && lineOf(root, 'merge-base', 'HEAD', branch);
    const distance = fork ? Number(lineOf(root, 'rev-list', '--count', `${fork}..HEAD`)) : 0;
    return branch && fork && distance > 0 ? { branch, fork, distance } : [];
  });
  const [nearest] = forks.toSorted((one, other) => one.distance - other.distance);
  return nearest ? from(nearest.branch, nearest.fork) : history;
}

function changesSince(root: string, base: string): Change[] {
  const listed = (...args: string[]): string => git(root, ...args)?.toString() ?? '';
  const tracked = listed('diff', '--raw', '-z', '--no-renames', '--ignore-submodules', base, '--');
  const modes = new Map(
    Array.from(tracked.matchAll(/:(\d+) [^\0]*\0([^\0]+)\0/g), ([, mode = '', path = '']) => [
      path,
      parseInt(mode, 8),
    ]),
  );
  const untracked = listed('ls-files', '-z', '--others', '--exclude-standard').split('\0');
  // A project that does not ignore its packages has not changed them.
  const added = untracked.filter((path) => path && !/(?:^|\/)node_modules(?:\/|$)/.test(path));
  return [...new Set([...modes.keys(), ...added])].toSorted().flatMap((path) => {
    const [file, mode] = [join(root, path), modes.get(path)];
    // The filters give the old file the line ends that a checkout would.
    const bytes = mode ? git(root, 'cat-file', '--filters', `${base}:${path}`) : undefined;
    const whole: Change = {
      file,
      line: 1,
      now: contentOf(file),
      before: mode && bytes ? { bytes, mode } : undefined,
    };
    const { now, before } = whole;
    if (!now || !before) return now || before ? whole : [];
    const isSameKind = now.mode === before.mode || (host.isWindows && now.mode !== LINK_MODE);
    if (isSameKind && now.bytes.equals(before.bytes)) return [];
    const flags = ['-U0', '--inter-hunk-context=0', '--no-ext-diff', '--no-textconv', '--no-color'];
    const hunks = hunksOf(whole, listed('diff', ...flags, base, '--', path));
    // Hunks are used only if they add up to the old file. Otherwise the file is one change.
    return isSameKind && hunks.length > 0 && undone(hunks)?.bytes.equals(before.bytes) ? hunks : whole;
  });
}

function contentOf(file: string): Content | undefined {
  const stats = fs.existsSync(join(file, '..')) ? fs.lstatSync(file, { throwIfNoEntry: false }) : undefined;
  if (stats?.isSymbolicLink()) return { bytes: fs.readlinkSync(file, 'buffer'), mode: LINK_MODE };
  return stats?.isFile()
    ? { bytes: fs.readFileSync(file), mode: stats.mode & 0o100 ? 0o100755 : 0o100644 }
    : undefined;
}

export const linesOf = (content: Content | undefined): string[] =>
  content?.bytes.toString('latin1').match(/[^\n]*\n|[^\n]+/g) ?? [];

function hunksOf(whole: Change, diff: string): Change[] {
  const [before, now] = [linesOf(whole.before), linesOf(whole.now)];
  return Array.from(diff.matchAll(/(?<=\n)@@ -(\d+)(?:,(\d+))? \+(\d+)(?:,(\d+))? @@/g), (header) => {
    const [from = 0, removed = 1, to = 0, added = 1] = header
      .slice(1)
      .map((text) => (text ? Number(text) : undefined));
    // An empty side is named by the line before it.
    const line = added === 0 ? to + 1 : to;
    const hunk = {
      removed: before.slice(from - 1, from - 1 + removed),
      added: now.slice(line - 1, line - 1 + added),
    };
    return { ...whole, line, hunk };
  });
}

/** A file with these of its changes undone. It is undefined if the file did not exist then. */
export function undone(changes: Change[]): Content | undefined {
  const [first] = changes;
  if (!first?.hunk || !first.now) return first?.before;
  let lines = linesOf(first.now);
  for (const { line, hunk } of changes.toSorted((one, other) => other.line - one.line))
    if (hunk)
      lines = lines.slice(0, line - 1).concat(hunk.removed, lines.slice(line - 1 + hunk.added.length));
  return { ...first.now, bytes: Buffer.from(lines.join(''), 'latin1') };
}
