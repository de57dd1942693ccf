import type { Options } from '../../options/options.js';
import { exists } from '../../platform/files.js';
import { groupBy } from '../../platform/group-by.js';
import { host } from '../../platform/host.js';
import { reportPath } from '../../platform/paths.js';
import type { Location } from '../../report/explanation.js';
import type { SnapshotDocument } from './formats/document.js';
import type { SnapshotKey, SnapshotLedger } from './ledger.js';
import type { Owner } from './owners.js';
import { namesFile, placeOf, type Place } from './place.js';
import { serialize, type Style } from './serializers.js';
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

const isCi = !/^(?:false|0|)$/i.test(host.env['CI'] ?? '');

/** Matches the snapshots of one run in one process. It writes no files, but records its changes in ledgers. */
export class Session {
  readonly #options: Options;
  readonly #places = new Map<string, Place>();

  constructor(options: Options) {
    this.#options = options;
  }

  match(owner: Owner, { value, lang, update }: Request): Refusal | undefined {
    const { file } = this.#placeOf(owner);
    const document = openSnapshots(file, this.#options.snapshotFormat);
    const use = (owner.use ??= { count: 0, matched: 0, changes: [], borrows: false });
    const { key, isCertain } = keyOf(owner, use.count++, document);
    const textIn = (style: Style): string =>
      document.isJest ? serialize(value, style).replace(/\r\n?/g, '\n') : serialize(value, style);
    const [style, otherStyle] = document.styles;
    const actual = textIn(style);
    const stored = document.get(key);
    const borrows =
      !stored && !document.isJest && document.get({ ...key, titlePath: owner.titlePath })?.text === actual;
    const isSame = stored && (stored.text === actual || (otherStyle && stored.text === textIn(otherStyle)));
    if (isSame || borrows || (!isCertain && isStoredFrom(key, actual, document))) {
      use.borrows ||= borrows;
      use.matched++;
      return undefined;
    }
    const isUpdating = update || this.#options.update;
    if (stored ? isUpdating && isCertain : isUpdating || !isCi) {
      use.changes.push({ ...key, text: actual, lang, isNew: !stored });
      return undefined;
    }
    const location = { file: reportPath(file), line: stored?.line };
    return { actual, expected: stored?.text, location, isUpdatable: isCertain };
  }

  #placeOf({ spec, titlePath }: Owner): Place {
    const title = titlePath.length > 1 ? titlePath[0] : undefined;
    const id = `${spec}\0${title}`;
    const place = this.#places.get(id) ?? placeOf(spec, title, this.#options);
    this.#places.set(id, place);
    return place;
  }

  /** Returns a ledger for each spec and each of its snapshot files that exists or was asked for a snapshot. */
  ledgers(all: Owner[], partial: boolean): SnapshotLedger[] {
    const groups = groupBy(
      all.filter((owner) => this.#hasPlace(owner)),
      (owner) => `${owner.spec}\0${this.#placeOf(owner).file}`,
    );
    return [...groups.values()].flatMap((owners) => {
      const [first] = owners as [Owner];
      const { file, isByTitle } = this.#placeOf(first);
      const uses = owners.flatMap(({ use }) => use ?? []);
      if (uses.length === 0 && !exists(file)) return [];
      const titles = new Set(owners.map(({ titlePath }) => titlePath[0] ?? ''));
      const gone =
        isByTitle && this.#options.checkSourceFile ? [...titles].filter((title) => !namesFile(title)) : [];
      return {
        file,
        spec: first.spec,
        partial,
        isShared: isByTitle,
        matched: uses.reduce((sum, use) => sum + use.matched, 0),
        changes: uses.flatMap((use) => use.changes),
        owners: owners.map(entryOf),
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
}

function keyOf(
  owner: Owner,
  index: number,
  { isJest }: SnapshotDocument,
): { key: SnapshotKey; isCertain: boolean } {
  if (!isJest) return { key: { titlePath: owner.heading, index }, isCertain: true };
  let isCertain = true;
  for (let { twin } = owner; twin; twin = twin.twin) {
    index += twin.use?.count ?? 0;
    isCertain &&= twin.isDone();
  }
  return { key: { titlePath: [owner.titlePath.join(' ')], index }, isCertain };
}

/** `used: undefined` keeps all of a title's snapshots, for an owner that did not finish or that borrows. */
function entryOf({ titlePath, heading, use, isDone }: Owner): SnapshotLedger['owners'][0] {
  return { titlePath, heading, used: isDone() && !use?.borrows ? (use?.count ?? 0) : undefined };
}

/** Whether the text is stored under the key's title, at its index or a later one. */
function isStoredFrom(key: SnapshotKey, text: string, document: SnapshotDocument): boolean {
  const stored = document.get(key);
  return !!stored && (stored.text === text || isStoredFrom({ ...key, index: key.index + 1 }, text, document));
}
