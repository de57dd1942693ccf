import type { SnapshotKey } from '../ledger.js';
import { damage, FLAT_HEADINGS, idOfTitles, type SnapshotDocument, type Stored } from './document.js';
import { MarkdownReader, newSection, type Piece, type Section } from './markdown-reader.js';
import { isIndentedMarkdown, PRETTIER_IGNORE, writeBlock, writeTitle } from './markdown-syntax.js';

/** The horizontal rule that separates two indented blocks, which Markdown would otherwise join. */
const RULE = '---\n\n';

/** The heading of a suite at the third level or deeper. Only its spaces tell its depth, and Prettier would drop them. */
const DEEP_SUITE = /^## {3}/;

/** Whether a test of a nested suite has lost the spaces that it was written with. */
const isFlat = ({ titlePath, source }: Section): boolean =>
  titlePath.length > 2 && source.startsWith('#### `');

/** A Markdown file in Karma's format. What is not changed is written back as it was read. */
export class MarkdownDocument implements SnapshotDocument {
  readonly naming = 'karma';
  readonly styles = ['verbose'] as const;
  readonly #isIndented: boolean;
  readonly #root: Section;
  readonly #tests = new Map<string, Section>();
  readonly #suites = new Map<string, Section>();
  /** Sections from which snapshots were removed. Each is dropped on saving if it has no content left. */
  readonly #emptied = new Set<Section>();
  readonly #added = new Set<Piece>();
  /** Whether a value was stored in a deep suite. Only then are the older deep headings marked, since it depends on them. */
  #hasWrittenDeep = false;

  constructor(text: string, prefersIndented: boolean) {
    this.#isIndented = isIndentedMarkdown(`\n${text}`) ?? prefersIndented;
    this.#root = new MarkdownReader(text, this.#isIndented).root;
    this.#index(this.#root);
  }

  #index(suite: Section): void {
    this.#suites.set(idOfTitles(suite.titlePath), suite);
    for (const test of suite.tests) {
      const twin = this.#tests.get(idOfTitles(test.titlePath));
      const cause = isFlat(test) ? `. ${FLAT_HEADINGS}: restore or delete the file` : '';
      if (twin) throw damage(test.line ?? 0, `this test has a heading already, on line ${twin.line}${cause}`);
      this.#tests.set(idOfTitles(test.titlePath), test);
    }
    for (const child of suite.suites) this.#index(child);
  }

  get({ titlePath, index }: SnapshotKey): Stored | undefined {
    return this.#tests.get(idOfTitles(titlePath))?.blocks[index];
  }

  flattenedKey({ titlePath, index }: SnapshotKey): SnapshotKey | undefined {
    const [top = '', ...inner] = titlePath.slice(0, -1);
    if (inner.length < 2 || !inner.every((title) => this.#suites.has(idOfTitles([top, title]))))
      return undefined;
    const test = this.#tests.get(idOfTitles([top, ...titlePath.slice(-2)]));
    return test?.blocks[index] && isFlat(test) ? { titlePath: test.titlePath, index } : undefined;
  }

  keys(): SnapshotKey[] {
    return [...this.#tests.values()].flatMap(({ titlePath, blocks }) =>
      blocks.map((_block, index) => ({ titlePath, index })),
    );
  }

  set({ titlePath, index }: SnapshotKey, text: string, lang: string | undefined): void {
    const { blocks } = this.#section(titlePath, true);
    const source = writeBlock(text, lang, this.#isIndented);
    this.#hasWrittenDeep ||= titlePath.length > 3;
    const old = blocks[index];
    if (old) return void Object.assign(old, { text, source });
    const block = { text, source: (this.#isIndented && blocks.length > 0 ? RULE : '') + source, after: '\n' };
    blocks.push(block);
    this.#added.add(block);
  }

  truncate({ titlePath, index }: SnapshotKey): void {
    const test = this.#tests.get(idOfTitles(titlePath));
    if (!test) return;
    const removed = test.blocks.splice(index);
    const last = test.blocks.at(-1) ?? test;
    const prose = [last, ...removed].map(({ after }) =>
      this.#isIndented ? after.replace(/(?<=^|\n)---\n\n?$/, '') : after,
    );
    last.after = `\n${prose.map((each) => each.replace(/^\n+/, '')).join('')}`;
    for (let depth = 1; depth < titlePath.length; depth++) {
      this.#emptied.add(this.#section(titlePath.slice(0, depth), false));
    }
    this.#emptied.add(test);
  }

  #section(titlePath: string[], isTest: boolean): Section {
    const known = isTest ? this.#tests : this.#suites;
    const found = known.get(idOfTitles(titlePath));
    if (found) return found;
    const title = titlePath.at(-1) ?? '';
    const indent = '  '.repeat(Math.max(0, titlePath.length - 2));
    const level = isTest ? '####' : titlePath.length === 1 ? '#' : '##';
    const section = newSection(titlePath, `${level} ${indent}${writeTitle(title)}\n`, '\n');
    const parent = this.#section(titlePath.slice(0, -1), false);
    const siblings = isTest ? parent.tests : parent.suites;
    siblings.splice(siblings.findLastIndex((each) => rankOf(each) <= rankOf(section)) + 1, 0, section);
    known.set(idOfTitles(titlePath), section);
    this.#added.add(section);
    return section;
  }

  toString(): string {
    const parts: string[] = [];
    for (const piece of this.#piecesOf(this.#root)) {
      const needsMark = this.#hasWrittenDeep && DEEP_SUITE.test(piece.source);
      const text = (needsMark ? `${PRETTIER_IGNORE}\n` : '') + piece.source + piece.after;
      const needsGap = this.#added.has(piece) && parts.length > 0 && !parts.at(-1)?.endsWith('\n\n');
      if (text !== '') parts.push(needsGap ? `\n${text}` : text);
    }
    return parts.join('');
  }

  #piecesOf(section: Section): Piece[] {
    const inner = [
      ...section.blocks,
      ...[...section.tests, ...section.suites].flatMap((each) => this.#piecesOf(each)),
    ];
    const isBare = inner.length === 0 && section.after.trim() === '';
    return isBare && this.#emptied.has(section) ? [] : [section, ...inner];
  }
}

/** Returns a section's sort key. Karma kept titles as object keys, so titles that are integers come first. */
function rankOf({ titlePath }: Section): number {
  const title = titlePath.at(-1) ?? '';
  return /^(?:0|[1-9]\d{0,8})$/.test(title) ? Number(title) : Infinity;
}
