import fs from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { CaptureStore } from '../capture/store.js';
import type { Options } from '../options/options.js';
import { reasonOf } from '../platform/errors.js';
import { writeFile } from '../platform/files.js';
import { host, withRealFs } from '../platform/host.js';
import { emptyReport } from '../report/collector.js';
import type { Report } from '../report/report.js';
import { writeCaptureSummary } from './capture-summary.js';
import { renderAnnotations, renderJobSummary } from './github.js';
import { renderHtml } from './html/page.js';
import { renderJunit } from './junit.js';

/** Each file output, by the name of its option. */
const FILES = {
  json: (report: Report) => `${JSON.stringify(report)}\n`,
  junit: renderJunit,
  html: (report: Report, file: string) => renderHtml(report, { folder: dirname(file), embeds: true }),
};

export type Outputs = Partial<Pick<Options, keyof typeof FILES | 'github' | 'summaryTemplate'>> & {
  captureStore?: CaptureStore;
};

/** Writes all that was asked for, whatever fails. Returns one line for each output that did. */
export function writeOutputs(report: Report, outputs: Outputs): string[] {
  const { captureStore, github, summaryTemplate } = outputs;
  const faults = [...(captureStore?.faults ?? [])];
  function attempt(name: string, action: () => void): void {
    try {
      action();
    } catch (error) {
      faults.push(`cannot write ${name}: ${reasonOf(error)}`);
    }
  }
  for (const [name, render] of Object.entries(FILES)) {
    const path = outputs[name as keyof typeof FILES];
    const file = path && resolve(host.cwd, path);
    if (file) attempt(`the ${name} report to ${path}`, () => writeFile(file, render(report, file)));
  }
  if (captureStore)
    attempt("the captures' index.html", () => writeCaptureSummary(report, captureStore, summaryTemplate));
  const jobSummary = github && host.env['GITHUB_STEP_SUMMARY'];
  if (github) attempt('the annotations', () => host.writeOutput(renderAnnotations(report)));
  if (jobSummary)
    attempt('the job summary', () =>
      withRealFs(() => fs.appendFileSync(jobSummary, renderJobSummary(report))),
    );
  return faults;
}

/** Under another reporter, the captures are all that we know of the run. */
export function writeCapturesAlone(captureStore: CaptureStore, { summaryTemplate }: Options): string[] {
  return writeOutputs({ ...emptyReport(), captures: captureStore.saved }, { captureStore, summaryTemplate });
}
