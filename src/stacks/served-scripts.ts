import type { SourceMapInput, TraceMap } from '@jridgewell/trace-mapping';
import { statOf } from '../platform/files.js';
import { libraries } from '../platform/libraries.js';
import { OWN_FOLDER } from '../platform/modules.js';
import { PAGE_FOLDER } from '../platform/page-protocol.js';
import { absolutePath, basename, isAbsolute, isInside, join, pathToFileURL, sep } from '../platform/paths.js';
import type { Project } from '../report/browser-runs.js';
import { locationText } from '../report/spans.js';
import { evaluatedText, positionInSource } from './evaluated-modules.js';
import { originOf } from './frames.js';
import { fileOfSource, mapIn, originalPosition } from './map-files.js';
import { packageOf } from './packages.js';
import { projectFile } from './project-files.js';
import { SourceFile, sourceOf } from './source-files.js';

/** How we know of a file: the runner serves it, or a served script names it as its source. */
export type Provenance = 'served' | 'source';

interface Script {
  file: string;
  /** Absent if only the frame names the file. A page can make up any frame. */
  provenance: Provenance | undefined;
  text: string;
  map?: TraceMap | undefined;
}

/** A file that a map names. `compiled` is the map's copy of it. */
interface Source extends Pick<Script, 'file' | 'map'> {
  compiled: SourceFile | undefined;
}

/** Whether a file belongs to an installed package. A tool's cache, such as `node_modules/.vite`, is none. */
const isPackaged = (file: string): boolean =>
  originOf(file) === 'package' && /^[^.]/.test(packageOf(file)?.name ?? '');

/** Stands in a frame where we are not sure which line of the file on disk ran. */
const NO_LINE = 0;

export const withSlashes = (path: string): string => path.replaceAll(sep, '/');

/** The scripts that ran in the pages of one run. It maps their frames to the user's files. */
export class ServedScripts {
  readonly #onFile: (file: string, provenance: Provenance) => void;
  readonly #project: Project;
  readonly #byUrl = new Map<string, Script | undefined>();
  readonly #texts = new Map<string, string>();
  readonly #sources = new Map<string, Source>();

  /** `onFile` hears of each file that a frame is proved to lead to. */
  constructor(project: Project, onFile: (file: string, provenance: Provenance) => void) {
    this.#onFile = onFile;
    this.#project = project;
  }

  textOf(file: string): string {
    return this.#texts.get(file) ?? '';
  }

  /** How we know of a file that no frame has led to, such as a helper that a spec imports. */
  provenanceOf(file: string): Provenance | undefined {
    if (this.#project.serves(file)) return 'served';
    const namesFile = ({ map, file: generated }: Script): boolean | undefined =>
      map?.resolvedSources.some(
        (source) => source.includes(basename(file)) && this.#fileOf(source, map, generated) === file,
      );
    return [...this.#byUrl.values()].some((script) => script && namesFile(script)) ? 'source' : undefined;
  }

  /** Maps `URL:line:column`. Without a source map, it also names the script, whose lines may not be those on disk. */
  place(given: string): { place: string; script?: string } {
    const [, url = '', line = '', column = ''] = /^(.*):(\d+):(\d+)$/.exec(given) ?? [];
    if (!this.#byUrl.has(url)) this.#byUrl.set(url, this.#find(url));
    const script = this.#byUrl.get(url);
    const byRunner =
      url.startsWith('http') && !script?.map && script?.text !== '' && this.#throughRunner(given);
    if (byRunner) return { place: byRunner };
    if (!script) return { place: given };
    const mapped = this.#throughMap(script, Number(line), Number(column));
    if (mapped) return { place: mapped };
    const file = this.#name(script.file, script.provenance);
    // Code that a map leaves out is the bundler's own.
    if (script.map && !isPackaged(script.file))
      return { place: `${PAGE_FOLDER}/${basename(file)}:${line}:${column}` };
    // webpack puts lines before a module, and a server before the scripts of a page.
    const isShifted = !url.startsWith('http') || file.endsWith('.html');
    const source = isShifted && originOf(script.file) !== 'runner' ? sourceOf(script.file) : undefined;
    if (source) {
      const at = positionInSource(new SourceFile(script.text), source, {
        line: Number(line),
        column: Number(column),
      });
      const map = at && isPackaged(script.file) ? mapIn(source.text, script.file) : undefined;
      const inner = at && this.#throughMap({ file: script.file, map }, at.line, at.column);
      return { place: inner ?? `${file}:${at ? `${at.line}:${at.column}` : NO_LINE}` };
    }
    this.#texts.set(file, script.text);
    return { place: `${file}:${line}:${column}`, script: file };
  }

  #name(file: string, provenance: Provenance | undefined): string {
    if (provenance) this.#onFile(absolutePath(file), provenance);
    if (!isAbsolute(file)) return file;
    if (isInside(OWN_FOLDER, file)) return `${PAGE_FOLDER}/${basename(file)}`;
    return withSlashes(file);
  }

  #find(url: string): Script | undefined {
    try {
      const isServed = url.startsWith('http');
      const served = isServed ? this.#project.served(new URL(url).pathname) : this.#evaluated(url);
      if (!served) return undefined;
      const { file } = served;
      const provenance = isServed ? 'served' : served.text ? 'source' : undefined;
      if (originOf(file) === 'runner') return { file, provenance, text: '' };
      const text = served.text ?? sourceOf(file)?.text ?? '';
      const { AnyMap } = libraries.traceMapping();
      const map = served.map && new AnyMap(served.map as SourceMapInput as string, pathToFileURL(file).href);
      return { file, provenance, text, map: map ?? mapIn(text, file) };
    } catch {
      // The frame keeps its URL.
      return undefined;
    }
  }

  #evaluated(url: string): ReturnType<Project['served']> {
    const file = projectFile(url.replaceAll('/../', '/'), this.#project.root);
    const text = evaluatedText(url, this.#project.bundles()) ?? '';
    return file && (text || isInside(this.#project.root, file)) ? { file, text } : undefined;
  }

  #throughRunner(given: string): string | undefined {
    const [, source, position] = /^(.*)(:\d+:\d+)$/.exec(this.#project.mapPlace?.(given) ?? '') ?? [];
    if (!source) return undefined;
    // The runner has left a part of the page's own text in a source that is still a URL.
    const provenance = source.startsWith('http') ? undefined : 'source';
    return this.#name(fileOfSource(source, join(this.#project.root, 'bundle')), provenance) + position;
  }

  #fileOf(source: string, map: TraceMap, generated: string): string {
    const { root } = this.#project;
    if (isInside(root, generated)) return fileOfSource(source, generated);
    // A bundle may lie in a temporary folder, while its map names files from the project's root.
    const file = fileOfSource(source, join(root, 'bundle'));
    const written = map.sources[map.resolvedSources.indexOf(source)];
    return (!statOf(file) && written && projectFile(join(root, written), root)) || file;
  }

  #throughMap(
    { file: generated, map }: Pick<Script, 'file' | 'map'>,
    line: number,
    column?: number,
  ): string | undefined {
    const found = map && originalPosition(map, line, column);
    if (!found) return undefined;
    const key = `${generated}\0${found.source}`;
    const source = this.#sources.get(key) ?? this.#sourceIn(map, found.source, generated);
    this.#sources.set(key, source);
    const { file, compiled } = source;
    // A package's map may name `src/index.js`, which is not the project's file of that name.
    if (isPackaged(generated) && !isPackaged(file)) return undefined;
    const isStale = compiled && compiled.line(found.line) !== (sourceOf(file) ?? compiled).line(found.line);
    if (isStale) return `${this.#name(file, 'source')}:${NO_LINE}`;
    // A bundle holds a package's compiled code, which may have a map of its own.
    const inner = isPackaged(generated) ? undefined : this.#throughMap(source, found.line, found.column);
    return inner ?? locationText({ ...found, file: this.#name(file, 'source') });
  }

  #sourceIn(map: TraceMap, source: string, generated: string): Source {
    const file = this.#fileOf(source, map, generated);
    const content = originOf(file) !== 'runner' && libraries.traceMapping().sourceContentFor(map, source);
    const text = isPackaged(file) ? sourceOf(file)?.text : undefined;
    return {
      file,
      compiled: content ? new SourceFile(content) : undefined,
      map: text ? mapIn(text, file) : undefined,
    };
  }
}
