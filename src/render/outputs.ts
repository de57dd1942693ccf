import type { Options } from '../options/options.js';
import { writeFile } from '../platform/files.js';
import { host } from '../platform/host.js';
import { absolutePath, dirname } from '../platform/paths.js';
import { reasonOf } from '../platform/safe-reads.js';
import { withRealFs } from '../platform/stubs.js';
import type { Report } from '../report/report.js';
import { renderAnnotations, renderJobSummary } from './github.js';
import { renderHtml } from './html/html-page.js';
import { renderJunit } from './junit.js';

/** Each file output, by the name of its option. */
const FILES = {
  json: (report: Report) => `${JSON.stringify(report)}\n`,
  junit: renderJunit,
  html: (report: Report, file: string) => renderHtml(report, { folder: dirname(file), embeds: true }),
};

export type Outputs = Partial<Pick<Options, keyof typeof FILES | 'github'>>;

/** Writes each output that was asked for, even if another fails. Returns one line for each that failed. */
export function writeOutputs(report: Report, outputs: Outputs): string[] {
  const faults: string[] = [];
  function attempt(name: string, action: () => void): void {
    try {
      action();
    } catch (error) {
      faults.push(`cannot write ${name}: ${reasonOf(error)}`);
    }
  }
  for (const [name, render] of Object.entries(FILES)) {
    const path = outputs[name as keyof typeof FILES];
    const file = path && absolutePath(path);
    if (file) attempt(`the ${name} report to ${path}`, () => writeFile(file, render(report, file)));
  }
  if (!outputs.github) return faults;
  attempt('the annotations', () => host.writeOutput(renderAnnotations(report)));
  const jobSummary = host.env['GITHUB_STEP_SUMMARY'];
  if (jobSummary)
    attempt('the job summary', () =>
      withRealFs((fs) => fs.appendFileSync(jobSummary, renderJobSummary(report))),
    );
  return faults;
}
