import { clip } from '../platform/graphemes.js';
import { groupBy } from '../platform/group-by.js';
import { fromRoot } from '../platform/repository.js';
import { withoutStyles } from '../platform/safe-text.js';
import type { Failure } from '../report/explanation.js';
import {
  allAssertions,
  entriesOf,
  failuresOfEntry,
  hasFailed,
  isTest,
  plainFailure,
  suiteKey,
  type Entry,
} from '../report/order.js';
import type { Report } from '../report/report.js';
import { WARNINGS, type Warning } from '../report/warning-kinds.js';
import { locationText, titleText } from '../report/spans.js';
import { failureText } from './failure-layout.js';
import { uniqueNames } from './junit-names.js';
import { attributes, escapedLines } from './markup.js';
import { DRY_RUN, seedsOf } from './totals.js';

/** The most characters in the `message` attribute. The element's text holds the whole failure. */
const MAX_MESSAGE = 500;

const seconds = (milliseconds: number): string => (milliseconds / 1000).toFixed(3);

const NOT_RUN = 'not run: its suite or the run stopped before it';

interface Context {
  report: Report;
  /** Whether to leave out the attributes that the schema of Jenkins's xUnit plugin refuses. */
  isStrict: boolean;
  nameOf: (entry: Entry) => string;
  pathOf: (path: string) => string;
}

/** Renders JUnit XML as Jenkins, GitLab and Azure read it: one flat suite for each `describe` of each file. */
export function* renderJunit(report: Report, isStrict: boolean): Iterable<string> {
  const entries = withVerdict([...entriesOf(report)], report);
  const context = { report, isStrict, nameOf: uniqueNames(entries), pathOf: fromRoot(report.folder) };
  const times = groupBy(report.suites ?? [], ({ file, titlePath }) => suiteKey(file, titlePath));
  const totals = { ...countsOf(entries, report), ...(isStrict && { skipped: undefined }) };
  const seeds = seedsOf(report).join(' ');
  // Only suites and cases can hold text, so the warnings that belong to no test go into the first suite.
  let runOutput = systemOut((report.warnings ?? []).map(warningText));
  yield '<?xml version="1.0" encoding="UTF-8"?>\n';
  yield `<testsuites${attributes({ name: 'Mocha', ...totals, time: seconds(report.stats.duration) })}>\n`;
  const suites = groupBy(entries, ({ file, titlePath }) => suiteKey(file, titlePath.slice(0, -1)));
  // A run without tests still needs a suite for its warnings.
  if (suites.size === 0 && runOutput.length > 0) suites.set('', []);
  for (const [key, members] of suites) {
    const { file = '', titlePath = [] } = members[0] ?? {};
    const name = titleText(titlePath.slice(0, -1)) || file || 'Mocha';
    const timed = times.get(key) ?? [];
    const time = seconds(Math.max(totalTime(timed), totalTime(members.filter(isTest))));
    const timestamp = (timed[0] ?? report).start?.slice(0, 19);
    yield `  <testsuite${attributes({ name, file: file || undefined, ...countsOf(members, report), time, timestamp })}>\n`;
    if (seeds)
      yield `    <properties><property${attributes({ name: 'seed', value: seeds })}/></properties>\n`;
    for (const entry of members) yield testCase(entry, name, context);
    for (const element of runOutput) yield `    ${element}\n`;
    runOutput = [];
    yield '  </testsuite>\n';
  }
  yield '</testsuites>\n';
}

const totalTime = (parts: { duration: number }[]): number =>
  parts.reduce((sum, { duration }) => sum + duration, 0);

/** Adds a failing entry if the run ended early, or failed while no entry did. CI would otherwise show it as passed. */
function withVerdict(entries: Entry[], report: Report): Entry[] {
  const add = (title: string, failure: Failure): Entry[] => [
    ...entries,
    { titlePath: [title], file: '', position: 0, failure },
  ];
  if (report.incomplete) return add('the run is incomplete', plainFailure('Incomplete', report.incomplete));
  if (!hasFailed(report) || entries.some((entry) => failuresOfEntry(entry).length > 0)) return entries;
  return add(
    'the run failed',
    plainFailure('Error', 'Mocha counted a failure that the report does not hold'),
  );
}

function outcomeOf(entry: Entry, { dryRun }: Report): 'failure' | 'error' | 'skipped' | undefined {
  if (!isTest(entry)) return 'error';
  if (failuresOfEntry(entry).length > 0) return entry.failure?.kind === 'error' ? 'error' : 'failure';
  return entry.state === 'passed' && !dryRun ? undefined : 'skipped';
}

function countsOf(entries: Entry[], report: Report): Record<string, number> {
  const count = (outcome: string): number =>
    entries.filter((entry) => outcomeOf(entry, report) === outcome).length;
  return {
    tests: entries.length,
    failures: count('failure'),
    errors: count('error'),
    skipped: count('skipped'),
  };
}

function testCase(entry: Entry, classname: string, { report, isStrict, nameOf, pathOf }: Context): string {
  const head = `    <testcase${attributes({
    name: nameOf(entry),
    classname,
    file: (!isStrict && entry.file) || undefined,
    time: seconds(isTest(entry) ? entry.duration : 0),
    assertions: !isStrict && isTest(entry) && report.counted ? allAssertions(entry) : undefined,
  })}`;
  const children = [
    ...outcomeElements(entry, report),
    ...retryElements(entry),
    ...outputElements(entry, pathOf),
  ];
  return children.length === 0
    ? `${head}/>\n`
    : `${head}>\n${children.map((each) => `      ${each}\n`).join('')}    </testcase>\n`;
}

/** The message is the first line that has text, or else the error's name. */
function failureAttributes({ message, name }: Failure): string {
  const summary = /\S.*/.exec(withoutStyles(message))?.[0] ?? (name.trim() || 'Error');
  return attributes({ message: clip(summary, MAX_MESSAGE), type: name });
}

function outcomeElements(entry: Entry, report: Report): string[] {
  const [outcome, failures] = [outcomeOf(entry, report), failuresOfEntry(entry)];
  if (failures[0]) {
    const text = escapedLines(failures.map(failureText).join('\n\n'));
    return [`<${outcome}${failureAttributes(failures[0])}>${text}</${outcome}>`];
  }
  if (outcome === undefined || !isTest(entry)) return [];
  const message = entry.state === 'passed' ? DRY_RUN : NOT_RUN;
  return [entry.state === 'pending' ? '<skipped/>' : `<skipped${attributes({ message })}/>`];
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

function outputElements(entry: Entry, pathOf: Context['pathOf']): string[] {
  const warnings = isTest(entry) ? entry.warnings : [];
  // GitLab shows only the first attachment, as an image.
  const captures = entry.captures ?? [];
  const files = [...captures.map(({ screenshot }) => screenshot), ...captures.map(({ html }) => html)];
  return systemOut([
    ...warnings.map(warningText),
    ...files.flatMap((file) => (file ? `[[ATTACHMENT|${pathOf(file)}]]` : [])),
  ]);
}

/** Renders a warning. Its detail is the user's text, so an attachment marker in it is broken up. */
const warningText = ({ kind, location, detail }: Warning): string =>
  `${kind}: ${WARNINGS[kind].meaning} (${locationText(location)})` +
  (detail ? `: ${detail.replaceAll('[[ATTACHMENT', '[[ ATTACHMENT')}` : '');

const systemOut = (lines: string[]): string[] =>
  lines.length > 0 ? [`<system-out>${escapedLines(lines.join('\n'))}\n</system-out>`] : [];
