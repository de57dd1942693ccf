import { host } from '../../platform/host.js';
import { isInside, join } from '../../platform/paths.js';
import { withRealFs, type FileSystem } from '../../platform/stubs.js';
import type { SnapshotDocument } from './formats/document.js';
import type { SnapshotKey, SnapshotLedger } from './ledger.js';
import { isUnderAny } from './obsolete.js';
import { projectFolder } from './place.js';

/** The most files to search for a snapshot's title. Past it, we assume the title is in use and keep its snapshot. */
const MAX_FILES = 20_000;

const SCRIPT = /\.[cm]?[jt]sx?$/;
const DEFINES_TESTS = /\b(?:describe|context|suite|it|test|specify)(?:\.\w+)?\s*\(/;

/** Reads the project's specs, by their paths. Returns undefined if they cannot all be read. */
function readSpecs(fs: FileSystem): Map<string, string> | undefined {
  const texts = new Map<string, string>();
  const folders = isInside(host.cwd, projectFolder()) ? [host.cwd] : [host.cwd, projectFolder()];
  let seen = 0;
  try {
    for (const folder of folders) {
      for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
        const path = join(folder, entry.name);
        if (++seen > MAX_FILES) return undefined;
        if (entry.isDirectory() && entry.name !== 'node_modules' && !entry.name.startsWith('.'))
          folders.push(path);
        if (!entry.isFile() || !SCRIPT.test(entry.name)) continue;
        const text = fs.readFileSync(path, 'utf8');
        if (DEFINES_TESTS.test(text)) texts.set(path, text);
      }
    }
    return texts;
  } catch {
    return undefined;
  }
}

/** The specs that sent no ledger for a snapshot file. One that has a snapshot's title in quotes may still need it. */
export class OtherSpecs {
  readonly #loaded: Set<string>;
  readonly #naming = new Map<string, string[]>();
  #texts: Map<string, string> | undefined | 'unread' = 'unread';

  constructor(loaded: string[]) {
    this.#loaded = new Set(loaded);
  }

  /** Returns the keys that no other spec may need. `ledgers` is empty for a file whose spec is gone. */
  unclaimed(keys: SnapshotKey[], ledgers: SnapshotLedger[], document: SnapshotDocument): SnapshotKey[] {
    const isShared = ledgers.some((ledger) => ledger.isShared);
    const isOwn = isUnderAny(ledgers.flatMap(({ topTitles }) => topTitles.map((title) => [title])));
    const didNotRun = (spec: string): boolean => !this.#loaded.has(spec);
    const sentNoLedger = (spec: string): boolean => !ledgers.some((ledger) => ledger.spec === spec);
    return keys.filter((key) => {
      const { first, last } = outerTitles(key, document);
      // Mocha files a suite that a hook or --delay defines under the last spec, so even a spec's own file can hold it.
      if (!isShared && ledgers.length > 0) return isOwn(key) || !this.#isNamed(first, didNotRun);
      return !this.#isNamed(first, isShared ? sentNoLedger : didNotRun) && !this.#isNamed(last, didNotRun);
    });
  }

  #isNamed(titles: string[], counts: (spec: string) => boolean): boolean {
    if (this.#texts === 'unread') this.#texts = withRealFs(readSpecs);
    const texts = this.#texts;
    if (!texts) return true;
    return titles.some((title) => {
      const quoted = ["'", '"', '`'].map((quote) => quote + title + quote);
      const specs =
        this.#naming.get(title) ??
        [...texts].filter(([, text]) => quoted.some((each) => text.includes(each))).map(([spec]) => spec);
      this.#naming.set(title, specs);
      return specs.some(counts);
    });
  }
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
