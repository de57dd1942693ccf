import { statOf } from '../platform/files.js';
import { host } from '../platform/host.js';
import { absolutePath, dirname, isInside, join, reportPath } from '../platform/paths.js';
import { pathBetween, pathUnder } from '../platform/posix-paths.js';
import { folderInRepository, foldersUpFrom } from '../platform/repository.js';
import { inFolder } from '../platform/shell.js';
import type { Location } from './explanation.js';
import { mergeReports } from './merge.js';
import { entriesOf, failuresOfEntry, isTest } from './order.js';
import { readReport } from './read.js';
import type { Capture, Report } from './report.js';

/** Reads saved reports and merges them. The paths of shards that ran in other folders are made to lead from here. */
export function readShards(files: string[]): Report {
  const here = folderInRepository();
  const shards = files.map((file) => {
    const report = readReport(file);
    return {
      report,
      way: report.folder ? pathBetween(here ?? '.', report.folder) : searchFolder(report, file),
    };
  });
  const reports = shards.map(({ report }) => report);
  const [{ report: first, way }] = shards as [(typeof shards)[number]];
  // Away from the checkout, as in a folder of downloads, the captures of one run can only be beside us.
  const staysPut = shards.every((shard) => shard.way === way) && (way === '.' || !statOf(absolutePath(way)));
  if (!staysPut) for (const shard of shards) if (shard.way !== '.') move(shard.report, shard.way);
  return { ...mergeReports(reports), folder: staysPut ? first.folder : here };
}

/** Finds where a report that names no folder was made: here, or else the nearest folder above it that has its spec. */
function searchFolder({ tests }: Report, file: string): string {
  const spec = tests.find((test) => test.file !== '')?.file;
  const above = foldersUpFrom(dirname(absolutePath(file))).filter((each) => isInside(host.cwd, each));
  const found = spec && [host.cwd, ...above].find((folder) => statOf(join(folder, spec)));
  return (found && reportPath(found)) || '.';
}

/** Changes the report in place, since a copy would double its memory. */
function move(report: Report, way: string): void {
  const moveFile = (owner: Location): void => void (owner.file = pathUnder(way, owner.file));
  function moveCapture(capture: Capture): void {
    capture.html &&= pathUnder(way, capture.html);
    capture.screenshot &&= pathUnder(way, capture.screenshot);
  }
  for (const entry of entriesOf(report)) {
    moveFile(entry);
    entry.captures?.forEach(moveCapture);
    for (const { location } of isTest(entry) ? entry.warnings : []) moveFile(location);
    for (const failure of [...failuresOfEntry(entry), ...((isTest(entry) && entry.retries) || [])]) {
      if (failure.location) moveFile(failure.location);
      failure.rerun &&= inFolder(way, failure.rerun);
      failure.accept &&= inFolder(way, failure.accept);
    }
  }
  for (const { location } of report.warnings ?? []) moveFile(location);
  report.suites?.forEach(moveFile);
  report.captures?.forEach(moveCapture);
  for (const { location } of report.snapshots?.obsolete ?? []) moveFile(location);
}
