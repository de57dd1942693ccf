import type { Capture, CollectedCapture, HookFailure, SnapshotSummary, TestResult } from './report.js';
import type { Warning } from './warnings.js';

/** A page as it was captured, before it has a file. */
export interface PageState {
  snapshot?: string;
  /** A PNG in Base64. */
  screenshot?: string;
  browser?: string;
  note?: string;
}

export type CaptureSubject = Omit<CollectedCapture, keyof Capture> & {
  /** The test or hook that it belongs to; absent where the user's code collected it. */
  id?: string;
};

export interface SnapshotKey {
  titlePath: string[];
  /** Counts the snapshots of one title, from 0. */
  index: number;
}

/** What one spec did with one snapshot file. The main process writes the file from these. */
export interface SnapshotLedger {
  file: string;
  spec: string;
  matched: number;
  changes: (SnapshotKey & { text: string; lang?: string; isNew: boolean })[];
  /** Each test and hook that may own snapshots. `heading` tells equal titles apart; `used` needs a run to the end. */
  owners: { titlePath: string[]; heading: string[]; used?: number }[];
  /** Whether a filter or a failed hook may have hidden an owner. */
  partial: boolean;
  /** Whether a title chose the file, so that specs which did not run may use it too. */
  isShared: boolean;
  notes: string[];
}

/** All that happens in a run, as plain JSON, so that it is the same whichever process it happened in. */
export type RunEvent =
  | { kind: 'suite'; titlePath: string[] }
  | { kind: 'test'; id: string; test: TestResult }
  | { kind: 'hook-failure'; id: string; hook: Omit<HookFailure, 'position'> }
  | { kind: 'warning'; id: string; warning: Warning }
  | { kind: 'hook-assertions'; count: number }
  | { kind: 'no-chai' }
  | { kind: 'incomplete'; reason: string }
  | { kind: 'snapshot-ledger'; ledger: SnapshotLedger }
  | { kind: 'snapshots'; summary: SnapshotSummary }
  | { kind: 'captures-on' }
  | { kind: 'page'; subject: CaptureSubject; page: PageState }
  | { kind: 'capture'; subject: CaptureSubject; capture: Capture };
