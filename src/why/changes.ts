import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { groupBy } from '../platform/group-by.js';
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

/** Git sets these for its hooks. In the copy, they would lead to the user's repository and index. */
const REPOSITORY_VARIABLES = /^GIT_(?:DIR|COMMON_DIR|WORK_TREE|INDEX_FILE|OBJECT_DIRECTORY)$/;

export const envOutsideRepository = (): NodeJS.ProcessEnv =>
  Object.fromEntries(Object.entries(host.env).filter(([name]) => !REPOSITORY_VARIABLES.test(name)));

/** Returns git's output, or undefined if it fails. The settings keep it from refreshing the user's index. */
export function git(cwd: string, ...args: string[]): Buffer | undefined {
  const settings = ['--no-optional-locks', '-c', 'diff.autoRefreshIndex=false'];
  const options = { cwd, env: envOutsideRepository(), maxBuffer: 2 ** 30 };
  const { status, stdout } = spawnSync('git', [...settings, ...args], options);
  return status === 0 ? stdout : undefined;
}

const lineOf = (cwd: string, ...args: string[]): string | undefined =>
  git(cwd, ...args)
    ?.toString()
    .replace(/\n$/, '');

/** Returns undefined outside a repository, and before its first commit. `own` is a file that we write ourselves. */
export function readHistory(since: string | undefined, own: string | undefined): History | undefined {
  // A repository that ignores the project, such as that of a home folder, knows none of its changes.
  const isIgnored = !lineOf(host.cwd, 'ls-files') && git(host.cwd, 'check-ignore', '--quiet', host.cwd);
  const top = isIgnored ? undefined : lineOf(host.cwd, 'rev-parse', '--show-toplevel');
  const revision = `${since ?? 'HEAD'}^{commit}`;
  const base = top && lineOf(top, 'rev-parse', '--verify', '--quiet', '--end-of-options', revision);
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
  const fork = since === undefined && history.changes.length === 0 ? nearestFork(root) : undefined;
  return fork ? from(fork.branch, fork.commit) : history;
}

/** Where HEAD left the default branch. Of several such branches, the nearest has the fewest changes of others. */
function nearestFork(root: string): { branch: string; commit: string } | undefined {
  const named = lineOf(root, 'symbolic-ref', '--short', 'refs/remotes/origin/HEAD');
  const configured = lineOf(root, 'config', 'init.defaultBranch');
  const forks = [named, 'origin/main', 'origin/master', 'main', 'master', configured].flatMap((branch) => {
    const commit = branch && lineOf(root, 'merge-base', 'HEAD', branch);
    const distance = commit ? Number(lineOf(root, 'rev-list', '--count', `${commit}..HEAD`)) : 0;
    return branch && commit && distance > 0 ? { branch, commit, distance } : [];
  });
  return forks.toSorted((one, other) => one.distance - other.distance)[0];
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
    const hunks = hunksOf(whole, listed('diff', ...flags, base, '--', `:(literal)${path}`));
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

/**
 * Groups the changes that probably need each other: the hunks of one renaming, and the new files other than `spec`.
 * A wrong guess only costs trials.
 */
export function relatedChanges(changes: Change[], spec: string | undefined): Change[][] {
  const keyOf = (change: Change): Change | string =>
    !change.before && change.file !== spec ? 'new' : (renamingOf(change) ?? change);
  return [...groupBy(changes, keyOf).values()];
}

/** Says which names a hunk puts in the place of which, if it does. */
function renamingOf({ hunk }: Change): string | undefined {
  const namesIn = (lines: string[] = []): Set<string> => new Set(lines.join('').match(/[a-z_$][\w$]*/gi));
  const [removed, added] = [namesIn(hunk?.removed), namesIn(hunk?.added)];
  const old = [...removed].filter((name) => !added.has(name)).join();
  const fresh = [...added].filter((name) => !removed.has(name)).join();
  return old && fresh ? `${old} to ${fresh}` : undefined;
}
