import type { SnapshotKey } from '../ledger.js';
import type { Styles } from '../serializers.js';

export interface Stored {
  text: string;
  /** The snapshot's line in its file, if the format can tell. */
  line?: number;
  /** Whether a formatter of the file would format this snapshot as code. */
  isCode?: boolean;
}

/** The content of one snapshot file, in any format. */
export interface SnapshotDocument {
  /**
   * Whose rules name the snapshots. Karma keeps a path of titles. Jest and Vitest join the titles, number the
   * snapshots of tests with the same title in one sequence, and store CRLF as LF.
   */
  readonly naming: 'karma' | 'jest' | 'vitest';
  /** The serialisation styles that the file's snapshots may be in. New snapshots use the first. */
  readonly styles: Styles;
  get(key: SnapshotKey): Stored | undefined;
  /** Finds a missing snapshot where it would be if a formatter had flattened the file's headings. */
  flattenedKey?(key: SnapshotKey): SnapshotKey | undefined;
  set(key: SnapshotKey, text: string, lang: string | undefined): void;
  /** Removes a title's snapshots from the key's index onwards. */
  truncate(key: SnapshotKey): void;
  keys(): SnapshotKey[];
  /** Returns the text of the file, or '' if nothing is left and the file should be deleted. */
  toString(): string;
}

export const FLAT_HEADINGS =
  'A formatter such as Prettier may have removed the spaces that nest its headings';

/** Creates the error for a malformed snapshot file. */
export const damage = (line: number, reason: string): Error => new Error(`line ${line}: ${reason}`);

export const idOfTitles = (titlePath: string[]): string => JSON.stringify(titlePath);

/** Escapes the line breaks in a title, as Jest 30 does. Earlier versions write them unescaped. */
export const withBreaksSpelt = (title: string): string =>
  title.replaceAll('\r', '\\r').replaceAll('\n', '\\n');

export const idOfKey = ({ titlePath, index }: SnapshotKey): string =>
  index + idOfTitles(titlePath.map(withBreaksSpelt));

export const lineAt = (text: string, offset: number): number => text.slice(0, offset).split('\n').length;

const CONFLICT_MARKER = /(?<=^|\n)(?:<{7}|>{7})(?=[ \n]|$)/;

/** Throws if the text has a conflict marker of Git's. */
export function refuseConflict(text: string): void {
  const conflict = text.search(CONFLICT_MARKER);
  if (conflict >= 0) throw damage(lineAt(text, conflict), 'a merge conflict is unresolved');
}

/** The last space of a line that ends in spaces. Editors and Prettier trim those, so each format escapes it. */
export const TRAILING_SPACE = /[^\S\n](?=\n)/g;

export const escapeUnit = (character: string): string =>
  `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
