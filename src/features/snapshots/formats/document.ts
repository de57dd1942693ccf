import type { SnapshotKey } from '../ledger.js';
import type { Style } from '../serializers.js';

export interface Stored {
  text: string;
  /** The snapshot's line in its file, if the format can tell. */
  line?: number;
}

/** The content of one snapshot file, in any format. */
export interface SnapshotDocument {
  /** Whether Jest's rules apply: keys are full titles, tests of one title share a counter, and CRLF equals LF. */
  readonly isJest: boolean;
  /** The serialisation styles that the file's snapshots may be in. New snapshots use the first. */
  readonly styles: readonly [Style, ...Style[]];
  get(key: SnapshotKey): Stored | undefined;
  set(key: SnapshotKey, text: string, lang: string | undefined): void;
  /** Removes a title's snapshots from the key's index onwards. */
  truncate(key: SnapshotKey): void;
  keys(): SnapshotKey[];
  /** Returns the text of the file, or '' if nothing is left and the file should be deleted. */
  toString(): string;
}

/** Creates the error for a malformed snapshot file. */
export const damage = (line: number, reason: string): Error => new Error(`line ${line}: ${reason}`);

export const idOfTitles = (titlePath: string[]): string => JSON.stringify(titlePath);

export const lineAt = (text: string, offset: number): number => text.slice(0, offset).split('\n').length;

export const CONFLICT_MARKER = /(?<=^|\n)(?:<{7}|>{7})(?=[ \n]|$)/;

export const escapeUnit = (character: string): string =>
  `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
