import type { Options } from '../../options/options.js';
import { isCi } from '../../platform/ci.js';
import { readText, statOf } from '../../platform/files.js';
import { host } from '../../platform/host.js';
import type { Questions } from '../../platform/page-protocol.js';
import { bundleText, MAX_MEGABYTES } from '../../platform/page-requests.js';
import { absolutePath } from '../../platform/paths.js';
import type { BrowserRuns, Project } from '../../report/browser-runs.js';
import { fileOfSource, mapIn } from '../../stacks/map-files.js';
import { ServedScripts, withSlashes } from '../../stacks/served-scripts.js';
import type { FileAccess } from './file-access.js';

/**
 * Returns the function that answers the questions of the pages of one run. `resolve` applies the `pathResolver`, and
 * throws where a title leads it out of the project.
 */
export function answering(
  project: Project,
  options: Options,
  access: FileAccess,
  resolve: (title: string) => string,
): BrowserRuns['answer'] {
  const { pathResolver, snapshotFormat } = options;
  const scripts = new ServedScripts(project, (file, provenance) => access.allowCode(file, provenance));
  /** The texts of the snapshot files that pages have read. A user's format may run its text, so it gets no other. */
  const snapshotTexts = new Set<string>();

  function isCode(file: string): boolean {
    const provenance = !access.isCode(file) && scripts.provenanceOf(file);
    if (provenance) access.allowCode(file, provenance);
    return access.isCode(file);
  }

  const questionsOf = (spec: string | undefined): Questions => ({
    settings: () => ({
      cwd: withSlashes(host.cwd),
      root: withSlashes(project.root),
      isCi,
      isReported: project.isReported,
      spec: spec && withSlashes(spec),
      options: {
        ...options,
        pathResolver: pathResolver && true,
        snapshotFormat: typeof snapshotFormat === 'string' ? snapshotFormat : true,
      },
    }),
    libraries: () => bundleText('libraries'),
    places: (places) => places.map((place) => scripts.place(place)),
    script: (file) => scripts.textOf(file),
    stat(path) {
      const file = absolutePath(path);
      const isReadable = isCode(file) || access.isSnapshotFile(file);
      // A suite's title may name any file of the project, so a page may learn that one exists, and no more.
      const stats = isReadable || access.isInProject(file) ? statOf(file) : undefined;
      const { size = 0, mtimeMs = 0 } = (isReadable && stats) || {};
      return stats && { isFile: stats.isFile(), size, mtimeMs };
    },
    read(path, maxMegabytes) {
      const file = absolutePath(path);
      const isScript = isCode(file);
      if (!isScript && !access.isSnapshotFile(file))
        throw new Error('a page may read only served scripts, their sources in the project, and snapshots');
      const text = readText(file, maxMegabytes < MAX_MEGABYTES ? maxMegabytes : MAX_MEGABYTES);
      if (!isScript && typeof snapshotFormat === 'object') snapshotTexts.add(text.replace(/\r\n?/g, '\n'));
      // A bundle's source may itself be compiled. The page then follows the map of that source.
      const sources = isScript && mapIn(text, file)?.resolvedSources.map((each) => fileOfSource(each, file));
      if (sources) for (const each of [`${file}.map`, ...sources]) access.allowCode(each, 'source');
      return text;
    },
    snapshotPath(title) {
      const file = resolve(title);
      access.allowSnapshots(file);
      return withSlashes(file);
    },
    deserialize(content) {
      if (typeof snapshotFormat === 'object' && snapshotTexts.has(content))
        return snapshotFormat.deserialize(content);
      throw new Error('a page may have only a snapshot file deserialized');
    },
  });

  return (question, args, spec) => {
    if (spec) access.allowCode(spec, 'served');
    const questions = questionsOf(spec);
    if (typeof question !== 'string' || !Object.hasOwn(questions, question))
      throw new Error('mocha-lucid knows no such question');
    return Reflect.apply(questions[question as keyof Questions], undefined, args) as unknown;
  };
}
