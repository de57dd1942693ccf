import type { Options } from '../../options/options.js';
import { exists } from '../../platform/files.js';
import { groupBy } from '../../platform/group-by.js';
import { host } from '../../platform/host.js';
import { reportPath } from '../../platform/paths.js';
import type { Location } from '../../report/explanation.js';
import type { SnapshotDocument } from './formats/document.js';
import type { SnapshotKey, SnapshotLedger } from './ledger.js';
import { distinctTitles, previousTwins, type Owner } from './owners.js';
import { namesFile, placeOf, type Place } from './place.js';
import { serialize } from './serializers.js';
import { openSnapshots } from './snapshot-files.js';

export interface Request {
  value: unknown;
  lang: string | undefined;
  update: boolean;
}

/** Why a value did not match. `expected` is absent if there is no snapshot and writing one is not allowed. */
export interface Refusal {
  actual: string;
  expected?: string;
  location: Location;
  isUpdatable: boolean;
}

/** How one attempt of a test or hook has used its snapshots. */
interface Use {
  count: number;
  matched: number;
  changes: SnapshotLedger['changes'];
  /** Whether a test with a duplicate title matched the snapshots of the first test of that title, as Karma allowed. */
  borrows: boolean;
}

const isCi = !/^(?:false|0|)$/i.test(host.env['CI'] ?? '');

/** Matches the snapshots of one run in one process. It writes no files, but records its changes in ledgers. */
export class Session {
  readonly #options: Options;
  readonly #owners: Owner[];
  readonly #titles = new Map<Owner, string[]>();
  readonly #twins = new Map<Owner, Owner | undefined>();
  readonly #uses = new Map<Owner, Use>();
  readonly #places = new Map<string, Place>();

  constructor(owners: Owner[], options: Options) {
    this.#options = options;
    this.#owners = owners;
    for (const ofSpec of groupBy(owners, ({ spec }) => spec).values()) {
      for (const [owner, titles] of distinctTitles(ofSpec)) this.#titles.set(owner, titles);
      for (const [owner, twin] of previousTwins(ofSpec)) this.#twins.set(owner, twin);
    }
  }

  /** Registers a test or hook that was defined after the run had started. */
  add(owner: Owner): void {
    this.#owners.push(owner);
  }

  /** Discards a failed attempt, so that its changes are not written and the retry starts at the first snapshot. */
  forget(owner: Owner): void {
    this.#uses.delete(owner);
  }

  match(owner: Owner, { value, lang, update }: Request): Refusal | undefined {
    const { file } = this.#placeOf(owner);
    const document = openSnapshots(file, this.#options.snapshotFormat);
    const use = this.#uses.get(owner) ?? { count: 0, matched: 0, changes: [], borrows: false };
    this.#uses.set(owner, use);
    const { key, isCertain } = this.#keyOf(owner, use.count++, document);
    const textIn = (style: SnapshotDocument['styles'][0]): string =>
      document.isJest ? serialize(value, style).replace(/\r\n?/g, '\n') : serialize(value, style);
    const [style, otherStyle] = document.styles;
    const actual = textIn(style);
    const stored = document.get(key);
    const borrows =
      !stored && !document.isJest && document.get({ ...key, titlePath: owner.titlePath })?.text === actual;
    const isLater = !isCertain && hasLater(document, key, actual);
    if (
      stored?.text === actual ||
      (stored && otherStyle && stored.text === textIn(otherStyle)) ||
      borrows ||
      isLater
    ) {
      use.borrows ||= borrows;
      use.matched++;
      return undefined;
    }
    const isUpdating = update || this.#options.update;
    if (stored ? isUpdating && isCertain : isUpdating || !isCi) {
      use.changes.push({ ...key, text: actual, lang, isNew: !stored });
      return undefined;
    }
    return {
      actual,
      expected: stored?.text,
      location: { file: reportPath(file), line: stored?.line },
      isUpdatable: isCertain,
    };
  }

  #keyOf(
    owner: Owner,
    index: number,
    { isJest }: SnapshotDocument,
  ): { key: SnapshotKey; isCertain: boolean } {
    if (!isJest)
      return { key: { titlePath: this.#titles.get(owner) ?? owner.titlePath, index }, isCertain: true };
    let isCertain = true;
    for (let twin = this.#twins.get(owner); twin; twin = this.#twins.get(twin)) {
      index += this.#uses.get(twin)?.count ?? 0;
      isCertain &&= twin.isDone();
    }
    return { key: { titlePath: [owner.titlePath.join(' ')], index }, isCertain };
  }

  #placeOf({ spec, titlePath }: Owner): Place {
    const title = titlePath.length > 1 ? titlePath[0] : undefined;
    const id = `${spec}\0${title}`;
    const place = this.#places.get(id) ?? placeOf(spec, title, this.#options);
    this.#places.set(id, place);
    return place;
  }

  /** Returns a ledger for each spec and each of its snapshot files that exists or was asked for a snapshot. */
  ledgers(partial: boolean): SnapshotLedger[] {
    const groups = groupBy(
      this.#owners.filter((owner) => this.#hasPlace(owner)),
      (owner) => `${owner.spec}\0${this.#placeOf(owner).file}`,
    );
    return [...groups.values()].flatMap((owners) => {
      const [first] = owners as [Owner];
      const { file, isByTitle } = this.#placeOf(first);
      const uses = owners.flatMap((owner) => this.#uses.get(owner) ?? []);
      if (uses.length === 0 && !exists(file)) return [];
      const titles = isByTitle ? [...new Set(owners.map(({ titlePath }) => titlePath[0] ?? ''))] : undefined;
      const gone = this.#options.checkSourceFile ? (titles ?? []).filter((title) => !namesFile(title)) : [];
      return {
        file,
        spec: first.spec,
        partial,
        isShared: isByTitle,
        matched: uses.reduce((sum, use) => sum + use.matched, 0),
        changes: uses.flatMap((use) => use.changes),
        owners: owners.map((owner) => this.#entryOf(owner)),
        notes: gone.map(
          (title) => `the source file ${title} is gone, but ${reportPath(file)} has snapshots of it`,
        ),
      };
    });
  }

  /** Whether the owner's file can be resolved. If not, each test that asked for a snapshot has reported why. */
  #hasPlace(owner: Owner): boolean {
    try {
      return Boolean(this.#placeOf(owner));
    } catch {
      return false;
    }
  }

  #entryOf(owner: Owner): SnapshotLedger['owners'][0] {
    const use = this.#uses.get(owner);
    const heading = this.#titles.get(owner) ?? owner.titlePath;
    // `used: undefined` keeps all of a title's snapshots, for an owner that did not finish or that borrows.
    return {
      titlePath: owner.titlePath,
      heading,
      used: owner.isDone() && !use?.borrows ? (use?.count ?? 0) : undefined,
    };
  }
}

function hasLater(document: SnapshotDocument, { titlePath, index }: SnapshotKey, text: string): boolean {
  for (
    let stored = document.get({ titlePath, index });
    stored;
    stored = document.get({ titlePath, index: ++index })
  ) {
    if (stored.text === text) return true;
  }
  return false;
}
