import { clip } from '../platform/graphemes.js';
import { groupBy } from '../platform/group-by.js';
import { withoutStyles } from '../platform/safe-text.js';
import type { Failure } from '../report/explanation.js';
import { entriesOf, failuresOfEntry, isTest, type Entry } from '../report/order.js';
import type { HookFailure, Report } from '../report/report.js';
import { locationText, titleText } from '../report/spans.js';
import { WARNINGS } from '../report/warning-kinds.js';
import { failureText } from './failure-layout.js';
import { attributes, escapedLines } from './markup.js';

/** The most characters in the `message` attribute. The element's text holds the whole failure. */
const MAX_MESSAGE = 500;

const seconds = (milliseconds: number): string => (milliseconds / 1000).toFixed(3);

/** Renders JUnit XML as Jenkins, GitLab and Azure read it: one flat suite for each `describe` of each file. */
export function renderJunit(report: Report): string {
  const entries = [...entriesOf(report), ...(report.incomplete ? [incompleteEntry(report.incomplete)] : [])];
  const suites = groupBy(entries, ({ file, titlePath }) => JSON.stringify([file, titlePath.slice(0, -1)]));
  const names = new Map<string, number>();
  const parts = [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites${attributes({ name: 'Mocha', ...countsOf(entries), time: seconds(report.stats.duration) })}>`,
  ];
  for (const members of suites.values()) {
    const [{ file, titlePath }] = members as [Entry];
    const name = titleText(titlePath.slice(0, -1)) || file || 'Mocha';
    const time = seconds(members.filter(isTest).reduce((sum, { duration }) => sum + duration, 0));
    const timestamp = report.start?.slice(0, 19);
    parts.push(
      `  <testsuite${attributes({ name, file: file || undefined, ...countsOf(members), time, timestamp })}>`,
    );
    for (const entry of members) parts.push(testCase(entry, name, names, report.counted));
    parts.push('  </testsuite>');
  }
  return `${parts.join('\n')}\n</testsuites>\n`;
}

/** Creates a failing entry for a run that ended early, which CI would otherwise show as passed. */
function incompleteEntry(reason: string): HookFailure {
  const failure: Failure = { name: 'Incomplete', message: reason, kind: 'error', explanation: [], stack: [] };
  return { titlePath: ['the run is incomplete'], file: '', position: 0, failure };
}

function outcomeOf(entry: Entry): 'failure' | 'error' | 'skipped' | undefined {
  if (!isTest(entry)) return 'error';
  if (entry.state === 'failed') return entry.failure?.kind === 'error' ? 'error' : 'failure';
  return entry.state === 'passed' ? undefined : 'skipped';
}

function countsOf(entries: Entry[]): Record<string, number> {
  const count = (outcome: string): number => entries.filter((entry) => outcomeOf(entry) === outcome).length;
  return {
    tests: entries.length,
    failures: count('failure'),
    errors: count('error'),
    skipped: count('skipped'),
  };
}

function testCase(entry: Entry, classname: string, names: Map<string, number>, isCounted: boolean): string {
  const title = entry.titlePath.at(-1) || '(untitled)';
  // Number repeated names, because GitLab keeps only one test of each name.
  const seen = (names.get(`${classname}\0${title}`) ?? 0) + 1;
  names.set(`${classname}\0${title}`, seen);
  const head = `    <testcase${attributes({
    name: seen > 1 ? `${title} (${seen})` : title,
    classname,
    file: entry.file || undefined,
    time: seconds(isTest(entry) ? entry.duration : 0),
    assertions: isTest(entry) && isCounted ? entry.assertions : undefined,
  })}`;
  const children = [...outcomeElements(entry), ...retryElements(entry), ...outputElements(entry)];
  return children.length === 0
    ? `${head}/>`
    : `${head}>\n${children.map((each) => `      ${each}\n`).join('')}    </testcase>`;
}

function failureAttributes(failure: Failure | undefined): string {
  const [message = ''] = withoutStyles(failure?.message ?? '').split('\n', 1);
  return attributes({ message: clip(message, MAX_MESSAGE), type: failure?.name });
}

function outcomeElements(entry: Entry): string[] {
  const outcome = outcomeOf(entry);
  if (outcome === undefined) return [];
  if (isTest(entry) && entry.state === 'not-run') return ['<skipped message="not run: a hook failed"/>'];
  if (outcome === 'skipped') return ['<skipped/>'];
  const text = failuresOfEntry(entry).map(failureText).join('\n\n');
  return [`<${outcome}${failureAttributes(entry.failure)}>${escapedLines(text)}</${outcome}>`];
}

/** Renders failed attempts as Maven Surefire's flaky and rerun elements, which Jenkins reads. */
function retryElements(entry: Entry): string[] {
  if (!isTest(entry)) return [];
  return (entry.retries ?? []).map((failure) => {
    const name =
      (entry.state === 'failed' ? 'rerun' : 'flaky') + (failure.kind === 'error' ? 'Error' : 'Failure');
    return `<${name}${failureAttributes(failure)}><stackTrace>${escapedLines(failureText(failure))}</stackTrace></${name}>`;
  });
}

function outputElements(entry: Entry): string[] {
  const warnings = isTest(entry) ? entry.warnings : [];
  const files = (entry.captures ?? []).flatMap(({ screenshot, html }) => [screenshot, html]).filter(Boolean);
  const lines = [
    ...warnings.map(({ kind, location }) => `${kind}: ${WARNINGS[kind].meaning} (${locationText(location)})`),
    ...files.map((file) => `[[ATTACHMENT|${file}]]`),
  ];
  return lines.length > 0 ? [`<system-out>${escapedLines(lines.join('\n'))}\n</system-out>`] : [];
}
