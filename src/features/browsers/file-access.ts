import { host } from '../../platform/host.js';
import { basename, dirname, isInside, join, relative } from '../../platform/paths.js';
import { realPath } from '../../platform/real-paths.js';
import { unlessThrown } from '../../platform/safe-reads.js';
import { withRealFs } from '../../platform/stubs.js';
import type { Provenance } from '../../stacks/served-scripts.js';

/** A hidden file or folder. Such files hold keys and tokens. */
const HIDDEN = /(?:^|[\\/])\./;

/** Where a path leads, whether or not its file exists. Returns undefined for a broken link or an invalid path. */
const targetOf = (path: string): string | undefined =>
  unlessThrown(() => {
    if (withRealFs((fs) => fs.lstatSync(path, { throwIfNoEntry: false }))) return realPath(path);
    const folder = dirname(path) === path ? undefined : targetOf(dirname(path));
    return folder && join(folder, basename(path));
  });

const isNamedAsSnapshot = (file: string): boolean =>
  basename(dirname(file)) === '__snapshots__' && /\.(?:md|snap)$/.test(file);

/** Decides which files the pages of one run may read or have written. Any client of the server can ask as a page. */
export class FileAccess {
  readonly #roots: string[];
  readonly #code = new Set<string>();
  /** The snapshot files that the user's `pathResolver` has chosen. */
  readonly #chosen = new Set<string>();

  constructor(root: string) {
    this.#roots = [host.cwd, root].flatMap((folder) => [folder, targetOf(folder) ?? folder]);
  }

  /** A served file is public wherever it lies. A source that a map names must be a visible file of the project. */
  allowCode(file: string, provenance: Provenance): void {
    const target = targetOf(file);
    if (!target) return;
    const isVisible = this.#rootsOf(target).some((root) => !HIDDEN.test(relative(root, target)));
    if (provenance === 'served' || isVisible) this.#code.add(target);
  }

  /** The resolver may choose a folder outside the project, but a title may not lead there through a link. */
  allowSnapshots(file: string): void {
    const isLedAway = this.#rootsOf(file).length > 0 && !this.isInProject(file);
    if (isLedAway || HIDDEN.test(basename(targetOf(file) ?? '.')))
      throw new Error(
        `pathResolver chose ${file}, which is hidden, or linked to a place outside the project`,
      );
    this.#chosen.add(file);
  }

  isCode(file: string): boolean {
    return this.#code.has(targetOf(file) ?? '');
  }

  isSnapshotFile(file: string): boolean {
    return this.#chosen.has(file) || (this.isInProject(file) && isNamedAsSnapshot(targetOf(file) ?? ''));
  }

  isInProject(file: string): boolean {
    const target = targetOf(file);
    return target !== undefined && this.#rootsOf(target).length > 0;
  }

  #rootsOf(file: string): string[] {
    return this.#roots.filter((root) => isInside(root, file));
  }
}
