import type { Options } from '../../options/options.js';
import { inspect } from '../../platform/builtins.js';
import { statOf } from '../../platform/files.js';
import { host } from '../../platform/host.js';
import { basename, dirname, isAbsolute, isInside, join, resolve } from '../../platform/paths.js';
import { processState } from '../../platform/process-state.js';

export const FOLDER = '__snapshots__';

/** The folder that a title which names a file starts from. Under Karma it is the base path, as for karma-snapshot. */
export const projectFolder = (): string => processState.servedFolder ?? host.cwd;

export interface Place {
  file: string;
  /** Whether the path comes from the suite's title and not from the spec. Other specs may then share the file. */
  isByTitle: boolean;
}

const isFile = (path: string): boolean => statOf(path)?.isFile() === true;

/** Resolves a title as a path. Returns undefined if that path is not inside the project. */
function pathIn(title: string): string | undefined {
  const path = resolve(projectFolder(), title);
  return path !== projectFolder() && isInside(projectFolder(), path) ? path : undefined;
}

export const namesFile = (title: string): boolean => isFile(pathIn(title) ?? '');

const beside = (path: string, extension: string): string =>
  join(dirname(path), FOLDER, basename(path) + extension);

export const sourceBehind = (file: string): string =>
  join(file, '../..', basename(file).replace(/\.\w+$/, ''));

/** Chooses the snapshot file of a top-level suite. `title` is undefined for a test outside any suite. */
export function placeOf(
  spec: string,
  title: string | undefined,
  { pathResolver, snapshotFormat }: Options,
): Place {
  if (pathResolver && title !== undefined)
    return { file: resolvedPlace(pathResolver, title), isByTitle: true };
  const extensions = snapshotFormat === 'snap' ? ['.snap', '.md'] : ['.md', '.snap'];
  const source = title === undefined ? undefined : pathIn(title);
  const at = (path: string, isByTitle: boolean): Place[] =>
    extensions.map((each) => ({ file: beside(path, each), isByTitle }));
  const byTitle = source && source !== spec ? at(source, true) : [];
  const followsTitle = byTitle.length > 0 && isFile(source ?? '');
  // Jest always names its file after the spec, so the spec's `.snap` counts even if the title names a source file.
  const bySpec = at(spec, false).filter(({ file }) => !followsTitle || file.endsWith('.snap'));
  const existing = [...byTitle, ...bySpec].find(({ file }) => isFile(file));
  return existing ?? ((followsTitle ? byTitle : bySpec)[0] as Place);
}

export function resolvedPlace(pathResolver: NonNullable<Options['pathResolver']>, title: string): string {
  const path: unknown = pathResolver(projectFolder(), title);
  if (typeof path !== 'string' || path === '')
    throw new TypeError(`pathResolver must return a path, not ${inspect(path)}`);
  const file = resolve(host.cwd, path);
  if (!isInside(projectFolder(), file) && (isAbsolute(title) || title.split(/[\\/]/).includes('..'))) {
    throw new Error(`the suite's title, ${inspect(title)}, leads its snapshots outside the project`);
  }
  return file;
}
