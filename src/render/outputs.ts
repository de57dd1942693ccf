import type { FileOutput } from '../options/file-outputs.js';
import type { Options } from '../options/options.js';
import { host } from '../platform/host.js';
import { jsonPieces } from '../platform/json-file.js';
import { absolutePath, dirname } from '../platform/paths.js';
import { reasonOf } from '../platform/safe-reads.js';
import { appendFile, batchesOf, writeFile } from '../platform/write-file.js';
import type { Report } from '../report/report.js';
import { versionOf } from '../report/warning-kinds.js';
import { renderAnnotations, renderJobSummary } from './github.js';
import { htmlPieces } from './html/html-page.js';
import { renderJunit } from './junit.js';

export type Outputs = Partial<Pick<Options, FileOutput | 'junitStrict' | 'github'>>;

/** Each file output, by the name of its option. It is rendered in pieces, since a report can be very large. */
const FILES = {
  json: (report) => jsonPieces({ ...report, version: versionOf(report) }),
  junit: (report, _file, { junitStrict = false }) => renderJunit(report, junitStrict),
  html: (report, file) => htmlPieces(report, { folder: dirname(file), embeds: true }),
} satisfies Record<FileOutput, (report: Report, file: string, outputs: Outputs) => Iterable<string>>;

/** Writes each output that was asked for, even if another fails. Returns one line for each that failed. */
export function writeOutputs(report: Report, outputs: Outputs, print = host.writeOutput): string[] {
  const faults: string[] = [];
  function attempt(name: string, action: () => void): void {
    try {
      action();
    } catch (error) {
      faults.push(`cannot write ${name}: ${reasonOf(error)}`);
    }
  }
  for (const [name, render] of Object.entries(FILES)) {
    const path = outputs[name as FileOutput];
    const file = path && absolutePath(path);
    if (file) attempt(`the ${name} report to ${path}`, () => writeFile(file, render(report, file, outputs)));
  }
  if (!outputs.github) return faults;
  attempt('the annotations', () => {
    for (const batch of batchesOf(renderAnnotations(report))) print(batch);
  });
  const jobSummary = host.env['GITHUB_STEP_SUMMARY'];
  if (jobSummary) attempt('the job summary', () => appendFile(jobSummary, renderJobSummary(report)));
  return faults;
}
