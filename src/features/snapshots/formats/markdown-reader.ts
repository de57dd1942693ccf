import { damage, type Stored } from './document.js';
import { ESCAPED_VALUE, INDENT, PRETTIER_IGNORE, readTitle, unescapeValue } from './markdown-syntax.js';

/** A heading or code block. `source` is its original text, and `after` is the prose up to the next piece. */
export interface Piece {
  source: string;
  after: string;
}

export interface Section extends Piece {
  titlePath: string[];
  blocks: (Piece & Stored)[];
  tests: Section[];
  suites: Section[];
  line?: number;
}

export function newSection(titlePath: string[], source: string, after = ''): Section {
  return { titlePath, source, after, blocks: [], tests: [], suites: [] };
}

const HEADING = /^(#|##|####) ( *)(?=`)/;
const FENCE = /^(?:`{3,}(?!.*`)|~{3,})/s;

/**
 * Splits a file into sections without losing a character. A Markdown library would drop the spaces in a heading,
 * by which Karma nests suites, and the blank lines at the start and end of a value.
 */
export class MarkdownReader {
  readonly root = newSection([], '');
  readonly #lines: string[];
  readonly #isIndented: boolean;
  readonly #suites = [this.root];
  #at = 0;
  #test: Section | undefined;
  #last: Piece = this.root;

  constructor(text: string, isIndented: boolean) {
    this.#lines = text === '' ? [] : text.replace(/\n$/, '').split('\n');
    this.#isIndented = isIndented;
    while (this.#at < this.#lines.length) {
      if (!this.#readHeading() && !this.#readBlock())
        this.#last.after += this.#take(this.#fenceEnd(this.#at) ?? this.#at + 1);
    }
  }

  #take(end: number): string {
    const source = `${this.#lines.slice(this.#at, end).join('\n')}\n`;
    this.#at = end;
    return source;
  }

  /** Returns the index of the line that a mark at `at` applies to, or `at` if the mark is not there. */
  #past(mark: string, at: number): number {
    if (this.#lines[at]?.trimEnd() !== mark) return at;
    let next = at + 1;
    while (this.#lines[next] === '') next++;
    return next;
  }

  #readHeading(): boolean {
    const start = this.#past(PRETTIER_IGNORE, this.#at);
    const line = start + 1;
    const [prefix, level, indent = ''] = HEADING.exec(this.#lines[start] ?? '') ?? [];
    if (!prefix) return false;
    let text = (this.#lines[start] ?? '').slice(prefix.length);
    // A hand-written heading that merely starts with inline code is prose, not a title.
    if (readTitle(text.trimEnd()) === undefined && /^`[^`]+`[^`]+$/.test(text) && !text.endsWith('(escaped)'))
      return false;
    let end = line;
    // Karma wrote the line breaks in a title unescaped, so a heading may span several lines.
    while (readTitle(text.trimEnd()) === undefined && this.#lines[end]) text += `\n${this.#lines[end++]}`;
    const title = readTitle(text.trimEnd());
    if (title === undefined) throw damage(line, "this heading's title has no closing backtick");
    const isTest = level === '####';
    const depth = isTest ? this.#suites.length : level === '#' ? 1 : 2 + Math.floor(indent.length / 2);
    const parent = this.#suites[depth - 1];
    if (!parent) throw damage(line, 'this heading has no suite above it');
    const section = { ...newSection([...parent.titlePath, title], this.#take(end)), line };
    (isTest ? parent.tests : parent.suites).push(section);
    if (!isTest) this.#suites.splice(depth, Infinity, section);
    this.#test = isTest ? section : undefined;
    this.#last = section;
    return true;
  }

  #readBlock(): boolean {
    if (!this.#test) return false;
    const unmarked = this.#past(ESCAPED_VALUE, this.#at);
    const start = this.#past(PRETTIER_IGNORE, unmarked);
    const isEscaped = unmarked > this.#at;
    const isCode = start === unmarked && /^[`~]+\s*\w/.test(this.#lines[start] ?? '');
    const end = this.#isIndented ? this.#indentEnd(start) : this.#fenceEnd(start);
    if (end === undefined) return false;
    const lines = this.#isIndented
      ? this.#lines.slice(start, end).map((each) => each.slice(INDENT.length))
      : this.#lines.slice(start + 1, end - 1);
    const text = isEscaped ? unescapeValue(lines.join('\n')) : lines.join('\n');
    const block = { text, isCode, line: start + 1, source: this.#take(end), after: '' };
    this.#test.blocks.push(block);
    this.#last = block;
    return true;
  }

  #fenceEnd(start: number): number | undefined {
    const fence = FENCE.exec(this.#lines[start] ?? '')?.[0];
    if (!fence) return undefined;
    for (let at = start + 1; at < this.#lines.length; at++) {
      const line = this.#lines[at] ?? '';
      if (!line.startsWith(fence)) continue;
      if (/^(?:`+|~+)\s*$/.test(line)) return at + 1;
      // A value never contains its own fence, so this line opens another block.
      break;
    }
    throw damage(start + 1, 'this code block is never closed');
  }

  #indentEnd(start: number): number | undefined {
    // Right after a line of prose, indented text continues that prose.
    if (this.#lines[start - 1] !== '' && this.#last.after !== '') return undefined;
    let end: number | undefined;
    for (let at = start; at < this.#lines.length; at++) {
      if (this.#lines[at]?.startsWith(INDENT)) end = at + 1;
      else if (this.#lines[at] !== '' || end === undefined) break;
    }
    return end;
  }
}
