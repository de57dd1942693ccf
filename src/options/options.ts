import type { WarningOption } from '../report/warning-kinds.js';
import type { FileOutput } from './file-outputs.js';

export type WarningLevel = 'off' | 'warn' | 'fail';

/** A suite's snapshots, in karma-snapshot's shape. */
export interface SnapshotSuite {
  children: Record<string, SnapshotSuite>;
  snapshots: Record<string, { lang?: string | null; code: string }[]>;
}

export interface SnapshotFormat {
  serialize(name: string, suite: SnapshotSuite): string;
  deserialize(content: string): { name: string; suite: SnapshotSuite };
}

/** docs/options.md describes each option. */
export interface Options extends Record<WarningOption, WarningLevel>, Record<FileOutput, string | undefined> {
  strict: boolean;
  view: 'spec' | 'dots' | 'failures';
  maxDiffSize: number;
  values: boolean;
  trace: boolean;
  logs: 'live' | 'failed' | 'untouched';
  onlyFailed: string | undefined;
  order: 'written' | 'random';
  seed: number | undefined;
  shard: string | undefined;
  timings: string | undefined;
  slowest: number;
  junitStrict: boolean;
  github: boolean;
  rerun: string | undefined;
  trial: string | undefined;
  snapshotFormat: 'md' | 'indented-md' | 'snap' | SnapshotFormat;
  update: boolean;
  prune: boolean;
  pathResolver: ((basePath: string, suiteName: string) => string) | undefined;
  checkSourceFile: boolean;
  captures: boolean;
  failuresDirectory: string;
  snapshotNamePadding: number;
  browserDirectory: boolean;
  includePassed: boolean;
  hideFunctionsFrom: string[];
  summaryTemplate: string | undefined;
}
