import type { Block } from './explanation.js';
import type {
  Capture,
  CollectedCapture,
  HookFailure,
  HookTime,
  SnapshotSummary,
  SuiteTime,
  TestResult,
} from './report.js';
import type { Warning } from './warning-kinds.js';

export type CaptureSubject = Omit<CollectedCapture, keyof Capture> & {
  /** The test or hook that the capture belongs to; absent where the user's code collected it. */
  id?: string;
};

/** The fields of each kind of event. A feature adds the events that only it reads, by merging into this interface. */
export interface RunEvents {
  suite: { titlePath: string[] };
  test: { id: string; test: TestResult };
  'hook-failure': { id: string; hook: Omit<HookFailure, 'position'> };
  /** What was learnt of a failed test or hook after its failure. */
  postscript: { id: string; block: Block };
  /** Without an id, the warning belongs to no test. */
  warning: { id?: string; warning: Warning };
  /** A warning fails a test that Mocha has counted as passing. */
  'pass-withdrawn': {};
  'hook-assertions': { count: number; others?: number };
  incomplete: { reason: string };
  'suite-times': { suites: SuiteTime[] };
  'hook-times': { hooks: HookTime[] };
  snapshots: { summary: SnapshotSummary };
  capture: { subject: CaptureSubject; capture: Capture };
}

/** Something that happened in a run, as plain JSON, so that it is the same whichever process it happened in. */
export type RunEvent = { [Kind in keyof RunEvents]: { kind: Kind } & RunEvents[Kind] }[keyof RunEvents];
