import type { Token } from 'acorn';
import { libraries } from '../../platform/libraries.js';
import { textOf, unlessThrown } from '../../platform/safe-reads.js';
import { syntax } from '../../syntax/on-demand.js';
import { idOfKey, type SnapshotDocument } from './formats/document.js';
import type { SnapshotKey } from './ledger.js';
import type { Owner } from './owners.js';

/** What a run defined for one spec, as title paths. */
export interface Outline {
  suites: string[][];
  /** The suites and tests whose snapshots must all stay, such as a skipped suite, whose hooks Mocha never sees. */
  unproven: string[][];
}

/** Spells a title path alike for all formats, which join titles and hints by spaces, ` > ` or `: `. */
const wordsOf = (titlePath: string[]): string[] =>
  titlePath
    .join(' ')
    .split(/(?:[\s>:]|\\[nr])+/)
    .filter(Boolean);

/** Returns a function that tells whether a snapshot belongs to one of these suites or tests. */
export function isUnderAny(titlePaths: string[][]): (key: SnapshotKey) => boolean {
  const known = new Set(titlePaths.map((titlePath) => wordsOf(titlePath).join(' ')));
  return ({ titlePath }) => {
    const words = wordsOf(titlePath);
    return (
      known.has(words.join(' ')) ||
      words.some((_word, at) => at > 0 && known.has(words.slice(0, at).join(' ')))
    );
  };
}

/** Returns the stored snapshots that the owners of one spec did not use, and would not have used in another run. */
export function unusedKeys(
  document: SnapshotDocument,
  spec: string,
  owners: Owner[],
  outlineOf: () => Outline,
): SnapshotKey[] {
  const used = new Set(owners.flatMap(({ use }) => use?.asked ?? []).map(idOfKey));
  const unused = document.keys().filter((key) => !used.has(idOfKey(key)));
  if (unused.length === 0) return [];
  const outline = outlineOf();
  const missing = titlesNeverDefined(spec, [...outline.suites, ...owners.map(({ titlePath }) => titlePath)]);
  const isKept = isUnderAny([
    ...outline.unproven,
    ...owners.filter((owner) => !hasAskedForAll(owner)).map(({ titlePath }) => titlePath),
    ...[[], ...outline.suites].flatMap((suite) => missing.map((title) => [...suite, title])),
  ]);
  return unused.filter((key) => !isKept(key));
}

/** A test that passes may still have returned early. Its code then names a matcher more often than it called one. */
function hasAskedForAll({ isDone, body, use }: Owner): boolean {
  if (!isDone()) return false;
  // The code is a function or a method. Only a parser can tell a pattern from a division, so the tokens are its own.
  const tokens = tokensIn(`(${body})`) ?? tokensIn(`({${body}})`);
  const matchers = tokens?.filter((token) => /match(?:ing)?Snapshot$/i.test(textOf(token, 'value') ?? ''));
  return matchers !== undefined && matchers.length <= (use?.count ?? 0);
}

function tokensIn(code: string): Token[] | undefined {
  const onToken: Token[] = [];
  // `import.meta` and private fields are allowed where the code stands.
  const options = {
    ecmaVersion: 'latest',
    allowImportExportEverywhere: true,
    checkPrivateFields: false,
  } as const;
  return unlessThrown(() => libraries.acorn().parse(code, { ...options, onToken })) && onToken;
}

/** Finds the titles that a spec spells out more often than the run defined them, as in `if (isLinux) it('x', …)`. */
function titlesNeverDefined(spec: string, defined: string[][]): string[] {
  const surplus = new Map<string, number>();
  const add = (title: string, count: number): unknown =>
    surplus.set(title, (surplus.get(title) ?? 0) + count);
  for (const title of syntax().titlesIn(spec)) add(title, 1);
  for (const titlePath of defined) add(titlePath.at(-1) ?? '', -1);
  return [...surplus]
    .filter(([title, count]) => count > 0 && wordsOf([title]).length > 0)
    .map(([title]) => title);
}
