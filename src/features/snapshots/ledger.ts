export interface SnapshotKey {
  titlePath: string[];
  /** Counts the snapshots of one title, from 0. */
  index: number;
}

export interface Change extends SnapshotKey {
  text: string;
  lang?: string;
  /** The text that the test found stored. It is absent for a new snapshot. */
  old?: string;
}

/** What one spec did with one snapshot file. The main process writes the file from these. */
export interface SnapshotLedger {
  file: string;
  spec: string;
  matched: SnapshotKey[];
  changes: Change[];
  /** The stored snapshots that this spec proved it does not need. Absent if the run can prove nothing. */
  unused?: SnapshotKey[];
  /** The titles of the spec's top-level suites and tests that use this file. */
  topTitles: string[];
  /** Whether the file is named after a suite's title. Specs that did not run may then use it too. */
  isShared: boolean;
  notes: string[];
}
