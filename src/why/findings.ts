import { clip } from '../platform/graphemes.js';
import { reportPath } from '../platform/paths.js';
import { firstLine } from '../platform/safe-reads.js';
import { wrapped } from '../render/width.js';
import type { Line } from '../report/explanation.js';
import type { Entry } from '../report/order.js';
import type { TestResult } from '../report/report.js';
import { counted, dim, indented, line, shortList, span, titleText } from '../report/spans.js';
import { linesOf, type Change, type History } from './changes.js';
import type { Failing } from './failing.js';

export type Proof =
  | { kind: 'change'; changes: Change[]; history: History }
  /** `loaded` has the specs that make it fail by loading, with none of their tests run. */
  | { kind: 'order'; after: TestResult[]; loaded: string[]; command: string | undefined }
  | { kind: 'flaky'; runs: number; failures: number }
  | { kind: 'before'; history: History }
  | { kind: 'unknown'; reason: string };

export type Finding = Proof & { failing: Failing[] };

/** The most tests, and lines of one side of a change, to print. The JSON file has all tests. */
const MAX_TESTS = 5;
const MAX_LINES = 15;
const MAX_WIDTH = 200;

const INDENT = '     ';

const named = ({ titlePath, file }: Entry): Pick<Entry, 'titlePath' | 'file'> => ({ titlePath, file });

/** A finding as the `--json` file has it. */
export function savedFinding(finding: Finding): object {
  const common = {
    kind: finding.kind,
    tests: finding.failing.flatMap(({ entry }) => (entry ? named(entry) : [])),
  };
  switch (finding.kind) {
    case 'change':
      return {
        ...common,
        changes: finding.changes.map(({ file, line }) => ({ file: reportPath(file), line })),
      };
    case 'order': {
      const after = [...finding.after.map(named), ...finding.loaded.map((file) => ({ titlePath: [], file }))];
      return { ...common, after, command: finding.command };
    }
    case 'flaky':
      return { ...common, runs: finding.runs, failures: finding.failures };
    case 'before':
      return common;
    case 'unknown':
      return { ...common, reason: finding.reason };
  }
}

const rest = (text: string): Line => [dim(text)];

const entryLine = ({ titlePath, file }: Entry): Line => line(titleText(titlePath), file && dim(` (${file})`));

export function findingLines(finding: Finding, width: number): Line[] {
  const { failing } = finding;
  const [first, ...others] = failing as [Failing, ...Failing[]];
  const isOne = others.length === 0;
  const subject = span(
    'strong',
    !first.entry ? 'the run' : isOne ? titleText(first.entry.titlePath) : counted(failing.length, 'test'),
  );
  const verb = (one: string, many: string): string => ` ${isOne || !first.entry ? one : many}`;
  const entries = failing.flatMap(({ entry }) => entry ?? []);
  // A failure of the run has no title, so its message stands for it.
  const message = first.entry ? [] : [[], rest(clip(firstLine(first.failure.message), MAX_WIDTH))];
  const tests = isOne
    ? []
    : [[], rest('the failing tests:'), ...shortList(entries, MAX_TESTS, entryLine, rest)];
  const wrap = (indent: string, lines: Line[]): Line[] =>
    indented(indent, lines).flatMap((each) => wrapped(each, width));
  /** `code` is not wrapped, so that a diff keeps its lines and a command can be pasted. */
  const section = (heading: Line, body: Line[], code: Line[] = []): Line[] => [
    ...wrap('  ', [heading]),
    ...wrap(INDENT, body),
    ...indented(INDENT, code),
    ...wrap(INDENT, [...message, ...tests]),
    [],
  ];

  switch (finding.kind) {
    case 'change': {
      const { changes, history } = finding;
      const these = changes.length === 1 ? 'this change is' : 'these changes are';
      const share = dim(` (${changes.length} of ${history.changes.length} since ${history.since})`);
      const again = first.entry ? verb('passes', 'pass') : ' works';
      return section(
        line(subject, `${again} again if ${these} undone`, share),
        [],
        changes.flatMap((change) => [[], ...changeLines(change)]),
      );
    }
    case 'order':
      return section(
        line(subject, verb('passes alone, and fails after', 'pass alone, and fail after')),
        [...finding.after.map(entryLine), ...finding.loaded.map((file) => line(`${file} has loaded`))],
        finding.command ? [rest(`show it: ${finding.command}`)] : [],
      );
    case 'flaky':
      return section(line(subject, ` fails ${finding.failures} of ${finding.runs} times alone`), []);
    case 'before': {
      const { changes, since } = finding.history;
      const all = changes.length === 1 ? 'the one change' : `all ${changes.length} changes`;
      return section(line(subject, verb('fails', 'fail'), ` with ${all} since ${since} undone, too`), [
        rest('--since takes an older revision; tests of built files need --build'),
      ]);
    }
    case 'unknown':
      return section(
        line(subject, ': no cause was proved'),
        finding.reason.split('; ').map((part) => line(part)),
      );
  }
}

function changeLines({ file, line: row, hunk, now, before }: Change): Line[] {
  const path = span('pending', reportPath(file) + (hunk ? `:${row}` : ''));
  const note = hunk ? '' : !before ? ' is new' : !now ? ' was deleted' : ' has changed as a whole';
  const whole = { removed: now ? [] : linesOf(before), added: before ? [] : linesOf(now) };
  const side = (sign: '-' | '+', texts: string[]): Line[] => {
    const rowOf = (text: string): Line => {
      const shown = Buffer.from(text, 'latin1')
        .toString()
        .replace(/\r?\n$/, '')
        .replaceAll('\t', '  ');
      return [span(sign === '-' ? 'actual' : 'expected', `${sign} ${clip(shown, MAX_WIDTH)}`)];
    };
    return texts.some((text) => text.includes('\0')) ? [] : shortList(texts, MAX_LINES, rowOf, rest);
  };
  const { removed, added } = hunk ?? whole;
  return [line(path, note), ...side('-', removed), ...side('+', added)];
}
