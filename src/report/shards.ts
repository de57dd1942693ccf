import { statOf } from '../platform/files.js';
import { host } from '../platform/host.js';
import { absolutePath, dirname, isInside, join, reportPath } from '../platform/paths.js';
import { pathBetween, pathUnder } from '../platform/posix-paths.js';
import { folderInRepository, foldersUpFrom } from '../platform/repository.js';
import { inFolder } from '../platform/shell.js';
import type { Location } from './explanation.js';
import { flawOfShards, mergeReports } from './merge.js';
import { entriesOf, failuresOfEntry, isTest } from './order.js';
import { readReport } from './read.js';
import type { Capture, Report } from './report.js';

/** Reads the saved reports of a whole run. It is incomplete if it lacks a shard, or has one twice. */
export function readShards(files: string[]): Report {
  const report = readHere(files);
  const reasons = [...new Set([report.incomplete, flawOfShards(report)])].filter(Boolean);
  if (reasons.length > 0) report.incomplete = reasons.join('; ');
  return report;
}

/** Reads saved reports and merges them. Paths from a run in another folder are made relative to this folder. */
export function readHere(files: string[]): Report {
  const here = folderInRepository();
  // A shard's origin is the folder that it ran in, relative to the working directory.
  const shards = files.map((file) => {
    const report = readReport(file);
    return {
      report,
      origin: report.folder ? pathBetween(here ?? '.', report.folder) : searchFolder(report, file),
    };
  });
  const reports = shards.map(({ report }) => report);
  const [{ report: first, origin }] = shards as [(typeof shards)[number]];
  // If all shards ran in one folder that does not exist here, as in a folder of downloads, their captures can only be
  // beside us. Their paths then stay as they are.
  const staysPut =
    shards.every((shard) => shard.origin === origin) && (origin === '.' || !statOf(absolutePath(origin)));
  if (!staysPut) for (const shard of shards) if (shard.origin !== '.') movePaths(shard.report, shard.origin);
  return { ...mergeReports(reports), folder: staysPut ? first.folder : here };
}

/** Finds where a report that names no folder was made: here, or else the nearest folder above it that has its spec. */
function searchFolder({ tests }: Report, file: string): string {
  const spec = tests.find((test) => test.file !== '')?.file;
  const above = foldersUpFrom(dirname(absolutePath(file))).filter((each) => isInside(host.cwd, each));
  const found = spec && [host.cwd, ...above].find((folder) => statOf(join(folder, spec)));
  return (found && reportPath(found)) || '.';
}

/** Puts `origin` before each path of a report. It works in place, since a copy would double the memory. */
function movePaths(report: Report, origin: string): void {
  const moveFile = (owner: Location): void => void (owner.file = pathUnder(origin, owner.file));
  function moveCapture(capture: Capture): void {
    capture.html &&= pathUnder(origin, capture.html);
    capture.screenshot &&= pathUnder(origin, capture.screenshot);
  }
  for (const entry of entriesOf(report)) {
    moveFile(entry);
    entry.captures?.forEach(moveCapture);
    for (const { location } of isTest(entry) ? entry.warnings : []) moveFile(location);
    for (const failure of [...failuresOfEntry(entry), ...((isTest(entry) && entry.retries) || [])]) {
      if (failure.location) moveFile(failure.location);
      if (failure.thrown) moveFile(failure.thrown.location);
      failure.rerun &&= inFolder(origin, failure.rerun);
      failure.accept &&= inFolder(origin, failure.accept);
    }
  }
  for (const { location } of report.warnings ?? []) moveFile(location);
  report.suites?.forEach(moveFile);
  for (const hook of report.hooks ?? []) if (hook.file) moveFile(hook);
  report.specs &&= report.specs.map((spec) => pathUnder(origin, spec));
  report.captures?.forEach(moveCapture);
  for (const { location } of report.snapshots?.obsolete ?? []) moveFile(location);
}
