import { host } from '../../platform/host.js';
import { isInside, join } from '../../platform/paths.js';
import { unlessThrown } from '../../platform/safe-reads.js';
import { withRealFs, type FileSystem } from '../../platform/stubs.js';
import type { SnapshotDocument } from './formats/document.js';
import type { SnapshotKey, SnapshotLedger } from './ledger.js';
import { isUnderAny } from './obsolete.js';
import { projectFolder } from './place.js';

/** The most files to search for a snapshot's title. Past it, we assume the title is in use and keep its snapshot. */
const MAX_FILES = 20_000;

const SCRIPT = /\.[cm]?[jt]sx?$/;
const DEFINES_TESTS = /\b(?:describe|context|suite|it|test|specify)(?:\.\w+)?\s*\(/;

/** Reads the project's specs, by their paths. Throws if they cannot all be read. */
function readSpecs(fs: FileSystem): [spec: string, text: string][] {
  const texts = new Map<string, string>();
  const folders = isInside(host.cwd, projectFolder()) ? [host.cwd] : [host.cwd, projectFolder()];
  let seen = 0;
  for (const folder of folders) {
    for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
      const path = join(folder, entry.name);
      if (++seen > MAX_FILES) throw new RangeError('the project has too many files');
      if (entry.isDirectory() && entry.name !== 'node_modules' && !entry.name.startsWith('.'))
        folders.push(path);
      if (!entry.isFile() || !SCRIPT.test(entry.name)) continue;
      const text = fs.readFileSync(path, 'utf8');
      if (DEFINES_TESTS.test(text)) texts.set(path, text);
    }
  }
  return [...texts];
}

/** Keeps the keys that no other spec may need. `ledgers` is empty for a file whose spec is gone. */
type Unclaimed = (
  keys: SnapshotKey[],
  ledgers: SnapshotLedger[],
  document: SnapshotDocument,
) => SnapshotKey[];

/** A spec that sent no ledger for a snapshot file may still need a snapshot, if it has that snapshot's title in quotes. */
export function unclaimedIn(loadedSpecs: string[]): Unclaimed {
  const loaded = new Set(loadedSpecs);
  const didNotRun = (spec: string): boolean => !loaded.has(spec);
  const naming = new Map<string, string[]>();
  let texts: [spec: string, text: string][] | 'unreadable' | undefined;

  function isNamed(titles: string[], counts: (spec: string) => boolean): boolean {
    const all = (texts ??= unlessThrown(() => withRealFs(readSpecs)) ?? 'unreadable');
    if (all === 'unreadable') return true;
    return titles.some((title) => {
      const quoted = ["'", '"', '`'].map((quote) => quote + title + quote);
      const specs =
        naming.get(title) ??
        all.filter(([, text]) => quoted.some((each) => text.includes(each))).map(([spec]) => spec);
      naming.set(title, specs);
      return specs.some(counts);
    });
  }

  return (keys, ledgers, document) => {
    const isShared = ledgers.some((ledger) => ledger.isShared);
    const isOwn = isUnderAny(ledgers.flatMap(({ topTitles }) => topTitles.map((title) => [title])));
    const sentNoLedger = (spec: string): boolean => !ledgers.some((ledger) => ledger.spec === spec);
    return keys.filter((key) => {
      const { first, last } = outerTitles(key, document);
      // Mocha files a suite that a hook or --delay defines under the last spec, so even a spec's own file can hold it.
      if (!isShared && ledgers.length > 0) return isOwn(key) || !isNamed(first, didNotRun);
      return !isNamed(first, isShared ? sentNoLedger : didNotRun) && !isNamed(last, didNotRun);
    });
  };
}

/** The titles that a snapshot's top-level suite and its test may have. A `.snap` file does not say where one ends. */
function outerTitles(
  { titlePath }: SnapshotKey,
  { naming }: SnapshotDocument,
): { first: string[]; last: string[] } {
  if (naming === 'karma') return { first: titlePath.slice(0, 1), last: titlePath.slice(-1) };
  const name = titlePath.join(' ');
  const gaps = [...name.matchAll(/ > |:? /g)];
  return {
    first: [name, ...gaps.map(({ index }) => name.slice(0, index))],
    last: gaps.map((gap) => name.slice(gap.index + gap[0].length)),
  };
}
