export interface SnapshotKey {
  titlePath: string[];
  /** Counts the snapshots of one title, from 0. */
  index: number;
}

export type Change = SnapshotKey & { text: string; lang?: string; isNew: boolean };

/** What one spec did with one snapshot file. The main process writes the file from these. */
export interface SnapshotLedger {
  file: string;
  spec: string;
  matched: number;
  changes: Change[];
  /** The tests and hooks that may own snapshots. `heading` tells equal titles apart. `used` is set if one ran to its end. */
  owners: { titlePath: string[]; heading: string[]; used?: number }[];
  /** Whether a filter or a failed hook may have hidden an owner. */
  partial: boolean;
  /** Whether the file is named after a suite's title. Specs that did not run may then use it too. */
  isShared: boolean;
  notes: string[];
}
