import { isAbsolute, join } from '../../platform/paths.js';
import { unlessThrown } from '../../platform/safe-reads.js';
import type { Served } from '../../report/browser-runs.js';
import type { Config, EsbuildBundles, File, Injector } from './karma-internals.js';
import type { FormatError } from './karma-runs.js';

/** Karma serves the files below its base path under /base, and others under /absolute. */
export function servedAt(
  url: string,
  files: File[],
  { basePath, __karmaWebpackController: webpack }: Config,
  injector: Injector,
): Served | undefined {
  const [, kind, rest = ''] = /\/(base(?=\/)|absolute)(.*)/.exec(url) ?? [];
  const paths = [rest, decodeURIComponent(rest)].map((path) => (kind === 'base' ? basePath + path : path));
  // Karma throws where the plugin is not loaded.
  const bundle = unlessThrown(() => esbuildBundle(paths, injector));
  if (bundle) return bundle;
  const found = files.find(({ path }) => paths.includes(path));
  if (!found) return undefined;
  // karma-webpack renames a spec to the bare name of its bundle, whose map lies in webpack's own folder.
  const file = isAbsolute(found.path)
    ? found.originalPath
    : join(webpack?.outputPath ?? basePath, found.path);
  return { file, text: found.content?.toString() || undefined, map: found.sourceMap };
}

/** karma-esbuild serves its bundles itself, and keeps their maps from Karma. */
function esbuildBundle(paths: string[], injector: Injector): Served | undefined {
  const bundles = injector.get('karmaEsbuildBundlerMap') as EsbuildBundles;
  // It knows a bundle by a path with the system's separators.
  const file = paths.map((path) => join(path)).find((path) => bundles.has(path));
  const map = file && bundles.get(file).sourcemap;
  return map && map.mappings ? { file, text: '', map } : undefined;
}

/** Asks Karma's formatter, which plugins extend. It writes a frame that it can map as `source <- script`. */
export function formattedPlace(place: string, format: FormatError): string | undefined {
  // A made-up place could hold that arrow itself, or a second URL in its query, and so name any file.
  if (!/^[^\s?<]+(?:\?[\w=&.-]*)?:\d+:\d+$/.test(place) || /%3c/i.test(place)) return undefined;
  // The formatter may be the user's, and expect a whole error.
  return unlessThrown(() => /\((.+?:\d+:\d+) <- /.exec(format(`    at frame (${place})`))?.[1]);
}
