import type { SnapshotKey } from '../../report/events.js';
import type { Style } from '../serializers.js';

export interface Stored {
  text: string;
  /** Absent where the format does not tell. */
  line?: number;
}

/** The content of one snapshot file, in any format. */
export interface SnapshotDocument {
  /** Jest's rules: a key is the full title, equal titles count on, and line ends are not compared. */
  readonly isJest: boolean;
  /** The styles that its values may be in; new ones get the first. */
  readonly styles: readonly [Style, ...Style[]];
  get(key: SnapshotKey): Stored | undefined;
  set(key: SnapshotKey, text: string, lang: string | undefined): void;
  /** Removes the snapshots of a title from this index on. */
  truncate(key: SnapshotKey): void;
  keys(): SnapshotKey[];
  /** Empty where nothing is left that is worth a file. */
  toString(): string;
}

/** A file that cannot be trusted. */
export const damage = (line: number, reason: string): Error => new Error(`line ${line}: ${reason}`);

export const idOfTitles = (titlePath: string[]): string => JSON.stringify(titlePath);

export const lineAt = (text: string, offset: number): number => text.slice(0, offset).split('\n').length;

export const CONFLICT_MARKER = /(?<=^|\n)(?:<{7}|>{7})(?=[ \n]|$)/;

export const escapeUnit = (character: string): string =>
  `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
