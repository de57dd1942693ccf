import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import { inspect } from 'node:util';
import type { Options } from '../options/options.js';
import { statOf } from '../platform/files.js';
import { host, isInside } from '../platform/host.js';

export const FOLDER = '__snapshots__';

export interface Place {
  file: string;
  /** Whether the title chose it, so that other specs may share it. */
  isByTitle: boolean;
}

const isFile = (path: string): boolean => statOf(path)?.isFile() === true;

/** The file that a title names, if that lies in the project. */
function pathIn(title: string): string | undefined {
  const path = resolve(host.cwd, title);
  return path !== host.cwd && isInside(host.cwd, path) ? path : undefined;
}

export const namesFile = (title: string): boolean => isFile(pathIn(title) ?? '');

const beside = (path: string, extension: string): string =>
  join(dirname(path), FOLDER, basename(path) + extension);

/** Where the snapshots of a top-level suite lie; those of a test outside any suite have no `title`. */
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
  const [byTitle, bySpec] = [source && source !== spec ? at(source, true) : [], at(spec, false)] as [
    Place[],
    [Place],
  ];
  const followsTitle = source !== undefined && isFile(source);
  // Jest knows nothing of titles, so its file is the spec's whatever they say.
  const known = [
    ...byTitle,
    ...bySpec.filter(({ file }) => !followsTitle || source === spec || file.endsWith('.snap')),
  ];
  return known.find(({ file }) => isFile(file)) ?? (followsTitle ? byTitle[0] : undefined) ?? bySpec[0];
}

function resolvedPlace(pathResolver: NonNullable<Options['pathResolver']>, title: string): string {
  const path: unknown = pathResolver(host.cwd, title);
  if (typeof path !== 'string' || path === '')
    throw new TypeError(`pathResolver must return a path, not ${inspect(path)}`);
  const file = resolve(host.cwd, path);
  if (!isInside(host.cwd, file) && (isAbsolute(title) || title.split(/[\\/]/).includes('..'))) {
    throw new Error(`the suite's title, ${inspect(title)}, leads its snapshots outside the project`);
  }
  return file;
}
