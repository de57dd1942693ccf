import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, parse, relative, resolve } from 'node:path';
import { groupBy } from '../platform/group-by.js';
import { host } from '../platform/host.js';
import { isInside } from '../platform/paths.js';
import { foldersUpFrom } from '../platform/repository.js';
import { unlessThrown } from '../platform/safe-reads.js';
import { git, LINK_MODE, undone, type Change } from './changes.js';

const PREFIX = 'mocha-lucid-why-';

const entriesOf = (folder: string): string[] => fs.readdirSync(folder).map((name) => join(folder, name));

const remove = (path: string): void => fs.rmSync(path, { recursive: true, force: true, maxRetries: 3 });

/** Changes when a file is written. A folder changes with its entries, which have stamps of their own. */
function stampOf(path: string): string | undefined {
  const stats = unlessThrown(() => fs.lstatSync(path));
  return stats?.isDirectory() ? 'folder' : stats && `${stats.ino} ${stats.size} ${stats.ctimeMs}`;
}

/**
 * A temporary copy of the project, with its ignored files. Installed packages and all that lies around the project are
 * links to the originals. A link that leads into the project, as that of a workspace does, leads into the copy.
 */
export class ProjectCopy {
  /** Holds the copy, and the files of the trials. */
  readonly home: string;
  readonly #root: string;
  /** The stamp of each entry of the copy as it was made, by the path of its original. */
  readonly #stamps = new Map<string, string | undefined>();

  constructor(root: string) {
    removeAbandoned();
    this.#root = root;
    this.home = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), `${PREFIX}${host.pid}-`)));
  }

  /** Where a path of this machine lies in the copy. */
  pathOf(original: string): string {
    return join(this.home, 'copy', relative(parse(original).root, original));
  }

  make(): void {
    const root = this.#root;
    const folders = foldersUpFrom(root);
    fs.mkdirSync(dirname(this.pathOf(root)), { recursive: true });
    this.#copy(root);
    for (const entry of folders.slice(1).flatMap((folder) => unlessThrown(() => entriesOf(folder)) ?? [])) {
      if (basename(entry) === 'node_modules') this.#copy(entry);
      else if (!folders.includes(entry) && basename(entry) !== '.git') this.#link(entry, entry);
    }
    // Tests and builds may ask git. This clone borrows the objects, and has an index of its own.
    const clone = join(this.home, 'clone');
    if (!git(root, 'clone', '--quiet', '--shared', '--no-checkout', root, clone)) return;
    fs.renameSync(join(clone, '.git'), join(this.pathOf(root), '.git'));
    git(this.pathOf(root), 'read-tree', 'HEAD');
  }

  /** Takes back what earlier trials did to the copy, and undoes these changes in it. */
  reset(changes: Change[]): void {
    for (const [original, stamp] of this.#stamps) {
      const path = this.pathOf(original);
      if (stampOf(path) !== stamp) {
        remove(path);
        this.#copy(original);
      } else if (stamp === 'folder') {
        for (const name of fs.readdirSync(path))
          if (name !== '.git' && !this.#stamps.has(join(original, name))) remove(join(path, name));
      }
    }
    for (const [file, ofFile] of groupBy(changes, (change) => change.file)) {
      const [path, content] = [this.pathOf(file), undone(ofFile)];
      // A folder may have become a link since then. Nothing is written through it.
      const parent = foldersUpFrom(dirname(path)).find((folder) => fs.existsSync(folder)) ?? '';
      if (fs.realpathSync(parent) !== parent || stampOf(parent) !== 'folder') continue;
      remove(path);
      if (!content) continue;
      fs.mkdirSync(dirname(path), { recursive: true });
      if (content.mode === LINK_MODE) fs.symlinkSync(content.bytes, path);
      else fs.writeFileSync(path, content.bytes, { mode: content.mode & 0o777 });
    }
  }

  remove(): void {
    remove(this.home);
  }

  /** A file may be unreadable or gone. A test that needs it then fails in the copy, and we say so. */
  #copy(original: string): void {
    const path = this.pathOf(original);
    unlessThrown(() => {
      const stats = fs.lstatSync(original);
      if (stats.isSymbolicLink() || this.#isShared(original)) {
        const target =
          unlessThrown(() => fs.realpathSync(original)) ??
          resolve(dirname(original), fs.readlinkSync(original));
        const isOurs = target !== original && isInside(this.#root, target);
        this.#link(original, isOurs ? this.pathOf(target) : target, target);
      } else if (stats.isFile()) {
        fs.copyFileSync(original, path, fs.constants.COPYFILE_FICLONE);
        // Builds compare these times.
        fs.utimesSync(path, stats.atime, stats.mtime);
      } else if (stats.isDirectory()) {
        fs.mkdirSync(path, { recursive: true });
        this.#stamps.set(original, 'folder');
        const isWanted = (entry: string): boolean =>
          entry !== this.home && !/[\\/](?:\.git|node_modules[\\/]\.cache)$/.test(entry);
        for (const entry of entriesOf(original).filter(isWanted)) this.#copy(entry);
      }
    });
    this.#stamps.set(original, stampOf(path));
  }

  #link(original: string, target: string, real = target): void {
    const isFolder = unlessThrown(() => fs.statSync(real).isDirectory());
    unlessThrown(() => fs.symlinkSync(target, this.pathOf(original), isFolder ? 'junction' : 'file'));
  }

  /** Whether this is an installed package that can stay where it is. One that uses a workspace would load the original. */
  #isShared(folder: string): boolean {
    const [, modules] = /^(.*[\\/]node_modules)[\\/](?:@[^\\/]+[\\/])?[^\\/@.][^\\/]*$/.exec(folder) ?? [];
    if (!modules || isInside(folder, this.#root)) return false;
    const file = join(folder, 'package.json');
    const manifest = unlessThrown(() => JSON.parse(fs.readFileSync(file, 'utf8')) as Record<string, object>);
    return !Object.keys({ ...manifest?.['dependencies'], ...manifest?.['peerDependencies'] }).some((name) => {
      const real = unlessThrown(() => fs.realpathSync.native(join(modules, name)));
      return real && isInside(this.#root, real) && !relative(this.#root, real).includes('node_modules');
    });
  }
}

/** Removes the copies of processes that were killed. */
function removeAbandoned(): void {
  for (const name of fs.readdirSync(tmpdir()).filter((each) => each.startsWith(PREFIX))) {
    try {
      host.kill(parseInt(name.slice(PREFIX.length)), 0);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ESRCH') unlessThrown(() => remove(join(tmpdir(), name)));
    }
  }
}
