import naturalCompare from 'natural-compare';
import type { SnapshotKey } from '../ledger.js';
import { isUnescaped, type Styles } from '../serializers.js';
import {
  damage,
  escapeUnit,
  refuseConflict,
  TRAILING_SPACE,
  withBreaksSpelt,
  type SnapshotDocument,
  type Stored,
} from './document.js';

const HEADER = '// Jest Snapshot v1, https://jestjs.io/docs/snapshot-testing';

interface Entry extends Stored {
  /** The comments above the statement. */
  comments: string;
  /** The statement as it stands in the file. */
  source: string;
}

/** What a backslash and one character mean in JavaScript. Any other character stands for itself. */
const ESCAPES: Record<string, string> = {
  n: '\n',
  r: '\r',
  t: '\t',
  b: '\b',
  f: '\f',
  v: '\v',
  0: '\0',
  '\n': '',
};

/** A `.snap` file of Jest or Vitest. The file is JavaScript, but we parse it and never run it. */
export class JestDocument implements SnapshotDocument {
  readonly naming: 'jest' | 'vitest';
  readonly styles: Styles;
  readonly #entries = new Map<string, Entry>();
  #header = HEADER;
  #footer = '';

  constructor(text: string) {
    try {
      this.#parse(text);
    } catch (error) {
      // A valid value may contain a conflict marker, so we blame a marker only if the file cannot be parsed.
      refuseConflict(text);
      throw error;
    }
    this.naming = this.#header.startsWith('// Vitest') ? 'vitest' : 'jest';
    // The file does not name its style, so we infer it from how its values start, or else from its header.
    const starts = [...this.#entries.values()].map((entry) => entry.text.slice(0, 8));
    const hasBareQuotes = [...this.#entries.values()].some(
      (entry) => entry.text[0] === '"' && isUnescaped(entry.text),
    );
    if (starts.some((start) => /^(?:Object \{|Array \[)/.test(start))) this.styles = ['verbose'];
    // Only early versions of Vitest wrote a header without a link.
    else if (this.naming === 'vitest')
      this.styles =
        this.#header.includes('https:') || hasBareQuotes ? ['terse', 'escaped'] : ['escaped', 'terse'];
    else if (starts.length === 0 || starts.some((start) => /^[[{](?:\n|[\]}]$)/.test(start)))
      this.styles = ['terse'];
    else
      this.styles =
        this.#header.includes('goo.gl') && !hasBareQuotes ? ['verbose', 'terse'] : ['terse', 'verbose'];
  }

  #parse(text: string): void {
    let [at, line] = [0, 1];
    const take = (length: number): string => {
      const taken = text.slice(at, (at += length));
      for (let end = taken.indexOf('\n'); end >= 0; end = taken.indexOf('\n', end + 1)) line++;
      return taken;
    };
    const skip = (pattern: RegExp, wanted?: string): string => {
      pattern.lastIndex = at;
      const found = pattern.exec(text)?.[0];
      if (found === undefined && wanted) throw damage(line, `expected ${wanted}`);
      return take(found?.length ?? 0);
    };
    const template = (): string => {
      const special = /\\[^]|`|\$\{/g;
      special.lastIndex = at;
      let found = special.exec(text);
      while (found?.[0].startsWith('\\')) found = special.exec(text);
      if (found?.[0] !== '`')
        throw damage(line, found ? 'this snapshot holds code, ${…}' : 'this snapshot is never closed');
      return unescape(take(special.lastIndex - at).slice(0, -1));
    };
    this.#header = skip(/\/\/ \w+ Snapshot v\d.*/y) || HEADER;
    while (true) {
      const comments = skip(/(?:\s|\/\/.*|\/\*[^]*?\*\/)*/y).trim();
      if (at === text.length) return void (this.#footer = comments);
      const [start, startLine] = [at, line];
      skip(/exports\[`/y, 'exports[`title 1`] = `…`;');
      const key = template();
      if (!/ [1-9]\d*$/.test(key)) throw damage(line, "this snapshot's name does not end in its number");
      // A conflict that starts in one value and ends in another repeats the names between them.
      if (this.#entries.has(key)) refuseConflict(text);
      skip(/\]\s*=\s*`/y, '] = ` after the name');
      const value = template();
      skip(/;?/y);
      const isWrapped = value.length > 2 && value.startsWith('\n') && value.endsWith('\n');
      const stored = isWrapped ? value.slice(1, -1) : value;
      this.#entries.set(key, { text: stored, line: startLine, comments, source: text.slice(start, at) });
    }
  }

  #nameOf({ titlePath, index }: SnapshotKey): string {
    const name = `${titlePath.join(' ')} ${index + 1}`;
    const spelt = withBreaksSpelt(name);
    return !this.#entries.has(name) && this.#entries.has(spelt) ? spelt : name;
  }

  get(key: SnapshotKey): Stored | undefined {
    return this.#entries.get(this.#nameOf(key));
  }

  keys(): SnapshotKey[] {
    return Array.from(this.#entries.keys(), (name) => {
      const space = name.lastIndexOf(' ');
      return { titlePath: [name.slice(0, space)], index: Number(name.slice(space)) - 1 };
    });
  }

  set(key: SnapshotKey, text: string): void {
    const name = this.#nameOf(key);
    const source = `exports[\`${escape(name)}\`] = \`${escape(text.includes('\n') ? `\n${text}\n` : text)}\`;`;
    this.#entries.set(name, { comments: '', ...this.#entries.get(name), text, source });
  }

  truncate({ titlePath, index }: SnapshotKey): void {
    while (this.#entries.delete(this.#nameOf({ titlePath, index }))) index++;
  }

  toString(): string {
    if (this.#entries.size === 0 && this.#footer === '') return '';
    const statements = [...this.#entries]
      .toSorted(([one], [other]) => naturalCompare(one, other))
      .map(([, { comments, source }]) => (comments ? `${comments}\n${source}` : source));
    return `${[this.#header, ...statements, this.#footer].filter(Boolean).join('\n\n')}\n`;
  }
}

const escape = (text: string): string =>
  text
    .replace(/`|\\|\$\{|(?<=\n)[<>](?=[<>]{6})/g, '\\$&')
    .replace(/[\r\0\p{Cs}]/gu, escapeUnit)
    .replace(TRAILING_SPACE, escapeUnit);

const unescape = (text: string): string =>
  text.replace(/\\(u[\da-fA-F]{4}|x[\da-fA-F]{2}|[^])/g, (_escape, code: string) =>
    code.length > 1 ? String.fromCharCode(Number.parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? code),
  );
