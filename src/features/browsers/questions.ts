import type { Options } from '../../options/options.js';
import { isCi } from '../../platform/ci.js';
import { readText, statOf } from '../../platform/files.js';
import { host } from '../../platform/host.js';
import type { Questions } from '../../platform/page-protocol.js';
import { bundleText, MAX_MEGABYTES } from '../../platform/page-requests.js';
import { absolutePath } from '../../platform/paths.js';
import type { Project } from '../../report/browser-runs.js';
import { fileOfSource, mapIn } from '../../stacks/map-files.js';
import { ServedScripts, withSlashes } from '../../stacks/served-scripts.js';
import { FileAccess } from './file-access.js';

/** Answers the questions of the pages of one run. */
export class Answers {
  readonly access: FileAccess;
  readonly #project: Project;
  readonly #options: Options;
  readonly #scripts: ServedScripts;
  /** The texts of the snapshot files that pages have read. A user's format may run its text, so it gets no other. */
  readonly #snapshotTexts = new Set<string>();
  readonly #resolve: (title: string) => string;

  /** `resolve` applies the `pathResolver`, and throws where a title leads it out of the project. */
  constructor(project: Project, options: Options, resolve: (title: string) => string) {
    this.access = new FileAccess(project.root);
    this.#project = project;
    this.#options = options;
    this.#scripts = new ServedScripts(project, (file, provenance) => this.access.allowCode(file, provenance));
    this.#resolve = resolve;
  }

  answer(question: unknown, args: unknown[], spec: string | undefined): unknown {
    if (spec) this.access.allowCode(spec, 'served');
    const questions = this.#questions(spec);
    if (typeof question !== 'string' || !Object.hasOwn(questions, question))
      throw new Error('mocha-lucid knows no such question');
    return Reflect.apply(questions[question as keyof Questions], undefined, args);
  }

  #isCode(file: string): boolean {
    const provenance = !this.access.isCode(file) && this.#scripts.provenanceOf(file);
    if (provenance) this.access.allowCode(file, provenance);
    return this.access.isCode(file);
  }

  #read(file: string, maxMegabytes: number): string {
    const isCode = this.#isCode(file);
    if (!isCode && !this.access.isSnapshotFile(file))
      throw new Error('a page may read only served scripts, their sources in the project, and snapshots');
    const text = readText(file, maxMegabytes < MAX_MEGABYTES ? maxMegabytes : MAX_MEGABYTES);
    if (!isCode && typeof this.#options.snapshotFormat === 'object')
      this.#snapshotTexts.add(text.replace(/\r\n?/g, '\n'));
    // A bundle's source may itself be compiled. The page then follows the map of that source.
    const sources = isCode && mapIn(text, file)?.resolvedSources.map((source) => fileOfSource(source, file));
    if (sources) for (const each of [`${file}.map`, ...sources]) this.access.allowCode(each, 'source');
    return text;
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
        const isReadable = this.#isCode(file) || this.access.isSnapshotFile(file);
        // A suite's title may name any file of the project, so a page may learn that one exists, and no more.
        const stats = isReadable || this.access.isInProject(file) ? statOf(file) : undefined;
        const { size = 0, mtimeMs = 0 } = (isReadable && stats) || {};
        return stats && { isFile: stats.isFile(), size, mtimeMs };
      },
      read: (path, maxMegabytes) => this.#read(absolutePath(path), maxMegabytes),
      snapshotPath: (title) => {
        const file = this.#resolve(title);
        this.access.allowSnapshots(file);
        return withSlashes(file);
      },
      deserialize: (content) => {
        if (typeof snapshotFormat === 'object' && this.#snapshotTexts.has(content))
          return snapshotFormat.deserialize(content);
        throw new Error('a page may have only a snapshot file deserialized');
      },
    };
  }
}
