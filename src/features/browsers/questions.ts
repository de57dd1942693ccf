import type { Options } from '../../options/options.js';
import { isCi } from '../../platform/ci.js';
import { readText, statOf } from '../../platform/files.js';
import { host } from '../../platform/host.js';
import type { Questions } from '../../platform/page-protocol.js';
import { bundleText } from '../../platform/page-requests.js';
import { absolutePath, basename, dirname, isInside, relative } from '../../platform/paths.js';
import type { Project } from '../../report/browser-runs.js';
import { ServedScripts, withSlashes } from '../../stacks/served-scripts.js';

/** The kinds of file that a page may read: code, its maps, and snapshots. */
const READABLE = /\.(?:[cm]?[jt]sx?|map|md|snap)$/;

/** A hidden file or folder. Such files hold keys and tokens. */
const HIDDEN = /(?:^|[\\/])\./;

/** Answers the questions of the pages of one run, and decides which files they may read or have written. */
export class Answers {
  readonly #project: Project;
  readonly #options: Options;
  readonly #scripts: ServedScripts;
  /** The snapshot files that the user's `pathResolver` has chosen. */
  readonly #resolved = new Set<string>();
  readonly #resolve: (title: string) => string;

  /** `resolve` applies the `pathResolver`, and throws where a title leads it out of the project. */
  constructor(project: Project, options: Options, resolve: (title: string) => string) {
    this.#project = project;
    this.#options = options;
    this.#scripts = new ServedScripts(project);
    this.#resolve = resolve;
  }

  answer(question: unknown, args: unknown[], spec: string | undefined): unknown {
    const questions = this.#questions(spec);
    if (typeof question !== 'string' || !Object.hasOwn(questions, question))
      throw new Error('mocha-lucid knows no such question');
    return Reflect.apply(questions[question as keyof Questions], undefined, args);
  }

  isSnapshotFile(file: string): boolean {
    const isUsual = basename(dirname(file)) === '__snapshots__' && /\.(?:md|snap)$/.test(file);
    return this.#resolved.has(file) || (isUsual && this.#roots(file).length > 0);
  }

  #roots(file: string): string[] {
    return [host.cwd, this.#project.root].filter((root) => isInside(root, file));
  }

  #isKnown(file: string): boolean {
    return this.#scripts.named.has(withSlashes(file)) || this.isSnapshotFile(file);
  }

  #questions(spec: string | undefined): Questions {
    const { root, isReported } = this.#project;
    const { pathResolver, snapshotFormat } = this.#options;
    return {
      settings: () => ({
        cwd: withSlashes(host.cwd),
        root: withSlashes(root),
        isCi,
        isReported,
        spec: spec && withSlashes(spec),
        options: {
          ...this.#options,
          pathResolver: pathResolver && true,
          snapshotFormat: typeof snapshotFormat === 'string' ? snapshotFormat : true,
        },
      }),
      libraries: () => bundleText('libraries'),
      places: (places) => places.map((place) => this.#scripts.place(place)),
      script: (file) => this.#scripts.textOf(file),
      stat: (path) => {
        const file = absolutePath(path);
        const stats = this.#isKnown(file) || this.#roots(file).length > 0 ? statOf(file) : undefined;
        return stats && { isFile: stats.isFile(), size: stats.size, mtimeMs: stats.mtimeMs };
      },
      read: (path, maxMegabytes) => {
        const file = absolutePath(path);
        const isSource =
          READABLE.test(file) && this.#roots(file).some((each) => !HIDDEN.test(relative(each, file)));
        if (!isSource && !this.#isKnown(file))
          throw new Error("a page may read only the project's code and snapshots");
        return readText(file, maxMegabytes);
      },
      snapshotPath: (title) => {
        const file = this.#resolve(title);
        this.#resolved.add(file);
        return withSlashes(file);
      },
      deserialize: (content) =>
        typeof snapshotFormat === 'object' ? snapshotFormat.deserialize(content) : undefined,
    };
  }
}
