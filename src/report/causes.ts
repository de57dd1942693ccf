import { groupBy } from '../platform/group-by.js';
import { withoutStyles } from '../platform/safe-text.js';
import type { Block, Failure, Location } from './explanation.js';
import { failuresOf, type Failed } from './order.js';
import type { Report } from './report.js';
import { locationText, plainText } from './spans.js';

/** Failures that went wrong in the same way. */
export interface Cause<Item extends Failed = Failed> {
  /** One line that is true of each failure. A `…` stands for words in which they differ. */
  text: string;
  /** The line that threw or asserted, if all the failures share it. */
  location?: Location;
  /** In the order of the run. */
  failures: [Item, ...Item[]];
}

/** What one failure shows of its cause. Failures with the same `key` have one cause. */
interface Symptom {
  key: unknown[];
  text: string;
  /** The failure's own words, where `text` is vague. They name the cause if all its failures have them. */
  message?: string;
  /** Names the cause where the failures differ in the start of a path. */
  ending?: string;
  location?: Location;
  /** True for an error that was thrown outside the test's own file. */
  isInSource?: boolean;
}

/** Groups a report's failures. Errors thrown in the project's source come first, and then the most frequent causes. */
export const causesOf = (report: Report): Cause[] => groupByCause(failuresOf(report));

export function groupByCause<Item extends Failed>(failures: Item[]): Cause<Item>[] {
  const all = failures.map((failed) => ({ failed, ...symptomOf(failed) }));
  const groups = [...groupBy(all, ({ key }) => JSON.stringify(key)).values()];
  const rank = (group: Symptom[]): number => Number(group.some(({ isInSource }) => isInSource));
  return groups
    .toSorted((a, b) => rank(b) - rank(a) || b.length - a.length)
    .map((group) => {
      const isShared = (read: (each: Symptom) => unknown): boolean => new Set(group.map(read)).size === 1;
      const [first] = group;
      const isOnePath = isShared(({ text }) => withoutIndexes(text));
      return {
        text:
          (isShared(({ message }) => message) && first?.message) ||
          sharedWords(group.map(({ text, ending }) => (!isOnePath && ending ? `…${ending}` : text))),
        location: isShared(({ location }) => lineText(location)) ? first?.location : undefined,
        failures: group.map(({ failed }) => failed) as [Item, ...Item[]],
      };
    });
}

/** Failures with the same key read exactly alike. */
export const repeatKey = ({ location, message, explanation }: Failure): string =>
  JSON.stringify([location, message, explanation]);

export const lineText = (location: Location | undefined): string =>
  location ? locationText({ ...location, column: undefined }) : '';

/** The line of the test itself: as a rule, the outermost frame in its file. */
export function ownLine({ entry: { file }, failure: { stack, location, testLine } }: Failed): Location {
  if (testLine) return { file, line: testLine };
  for (const frame of stack.toReversed()) {
    const [, path, row] = /^at (?:.*? \()?(.+?):(\d+)(?::\d+)?\)?$/.exec(plainText(frame)) ?? [];
    if (path && (file === path || file.endsWith(`/${path}`))) return { file, line: Number(row) };
  }
  return location?.file === file ? location : { file };
}

/** The first line of a failure's error. */
export function errorText({ thrown, name, message, kind }: Failure): string {
  const [text = ''] = withoutStyles(thrown?.text ?? message)
    .trim()
    .split('\n', 1);
  if (thrown || (kind === 'assertion' && text)) return text;
  return text ? `${name}: ${text}` : name;
}

function symptomOf(failed: Failed): Symptom {
  const { failure } = failed;
  const { timeout, thrown, location } = failure;
  if (timeout) return timeoutSymptom(timeout);
  const error = thrown || failure.kind === 'error' ? errorSymptom(failed) : undefined;
  if (thrown && error?.isInSource) return error;
  const found = (failure.parts ? undefined : statusSymptom(failure)) ?? differenceSymptom(failure) ?? error;
  if (found) return found;
  // The tests of one loop fail on their own line with other values, of which we read only the first few.
  const isOwn = location?.line !== undefined && lineText(location) === lineText(ownLine(failed));
  const evidence = evidenceOf(failure).filter(({ kind }) => !isOwn || kind !== 'text');
  return { key: [location, failure.message, evidence], text: errorText(failure), location };
}

/** A server that stops answering does so for many methods and paths, so requests differ only by their server. */
function timeoutSymptom(timeout: string): Symptom {
  const general = timeout
    .replace(/\b[A-Z][A-Z-]+ (\w+:\/\/[^\s/?]*)\S*/g, 'a request to $1')
    .replace(/(a request to \S+)(?: and \1(?!\S))+/g, '$1');
  return {
    key: ['timeout', withoutNumbers(general)],
    text: `timed out, ${general}`,
    message: `timed out, ${timeout}`,
  };
}

function errorSymptom(failed: Failed): Symptom {
  const { failure, entry } = failed;
  const { location } = failure.thrown ?? failure;
  const text = errorText(failure);
  // Each test has a line of its own, so there only the whole message can show a shared cause.
  if (!location || lineText(location) === lineText(ownLine(failed)))
    return { key: ['message', text, failure.message], text, location };
  // One line may throw for many reasons, as `invariant()` does. The class and the first word tell them apart.
  const start = withoutNumbers(text.split(' ', 2).join(' ')).replace(/['"`].*/, '');
  return {
    key: ['line', lineText(location), start],
    text,
    location,
    isInSource: location.file !== entry.file,
  };
}

/** How supertest and chai-http word a wrong status. */
const STATUS_MESSAGE = /(?:^expected|to have status code) (\d{3})(?: "[^"]*",| but) got (\d{3})\b/;

function statusSymptom(failure: Failure): Symptom | undefined {
  const [expected, actual] = STATUS_MESSAGE.exec(failure.message)?.slice(1) ?? comparedStatuses(failure);
  if (!expected || !actual) return undefined;
  // The answer to a server's error says which error it was.
  const answer = actual.startsWith('5') && withoutNumbers(JSON.stringify(evidenceOf(failure).slice(1)));
  return { key: ['status', expected, actual, answer], text: `expected status ${expected}, got ${actual}` };
}

/** The expected and the actual number, where the failing line compares a `status` or a `statusCode`. */
function comparedStatuses({ code, location, message }: Failure): (string | undefined)[] {
  const source = code?.lines.find(({ number }) => number === location?.line)?.text ?? [];
  if (!/\.status(?:Code)?\b/.test(plainText(source))) return [];
  const [, actual, expected] =
    /\b([1-5]\d\d) (?:to (?:deeply )?equal|!==|==) ([1-5]\d\d)\s*$/.exec(message) ?? [];
  return [expected, actual];
}

function differenceSymptom(failure: Failure): Symptom | undefined {
  const { explanation, location, parts } = failure;
  // Only a lone diff is the whole of a failure.
  const [diff, ...others] = explanation.filter((block) => block.kind !== 'text');
  if (diff?.kind !== 'diff' || !diff.gist || others.length > 0 || parts) return undefined;
  const { text, ending = text, isVague } = diff.gist;
  return {
    key: ['difference', withoutIndexes(ending), isVague && lineText(location)],
    text,
    ending,
    location,
    message: isVague ? errorText(failure) : undefined,
  };
}

const evidenceOf = ({ explanation }: Failure): Block[] =>
  explanation.filter((block) => !(block.kind === 'text' && block.isLog));

const withoutNumbers = (text: string): string => text.replace(/\d+/g, '0');

export const withoutIndexes = (text: string): string => text.replace(/\[\d+\]/g, '[…]');

/** Keeps what all texts share: everything but some numbers, or else the words at the start and at the end. */
function sharedWords(texts: string[]): string {
  if (new Set(texts).size === 1) return texts[0] ?? '';
  const distinct = [...new Set(texts.map(withoutIndexes))];
  if (new Set(distinct.map(withoutNumbers)).size === 1) {
    const [first = [], ...others] = distinct.map((text) => text.split(/(\d+)/));
    return first.map((part, at) => (others.every((parts) => parts[at] === part) ? part : '…')).join('');
  }
  const [first = [], ...others] = distinct.map((text) => text.split(' '));
  const shortest = others.reduce((least, { length }) => Math.min(least, length), first.length);
  const isShared = (index: number): boolean => others.every((words) => words.at(index) === first.at(index));
  let [start, end] = [0, 0];
  while (start < shortest && isShared(start)) start++;
  while (start + end < shortest && isShared(-end - 1)) end++;
  return [...first.slice(0, start), '…', ...first.slice(first.length - end)].join(' ');
}

/** Up to this many failures are read one by one, so only exact repeats are folded. */
export const FEW_FAILURES = 5;

/** Whether an output starts with its causes: there are many failures, and some share a cause. */
export function leadsWithCauses(causes: Cause[]): boolean {
  const failures = causes.reduce((sum, cause) => sum + cause.failures.length, 0);
  return failures > FEW_FAILURES && causes.length < failures;
}
