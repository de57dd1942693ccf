import { fieldOf } from '../platform/safe-reads.js';

export interface Kind<Value> {
  /** Completes "the option takes …". */
  takes: string;
  /** Returns undefined if the value is not of this kind. */
  parse(raw: unknown): Value | undefined;
}

const wordOf = (raw: unknown): string =>
  ['string', 'number', 'boolean'].includes(typeof raw) ? String(raw).trim().toLowerCase() : '';

export const boolean: Kind<boolean> = {
  takes: 'true or false',
  parse(raw) {
    if (['true', '1', 'yes', 'on'].includes(wordOf(raw))) return true;
    return ['false', '0', 'no', 'off'].includes(wordOf(raw)) ? false : undefined;
  },
};

export const path: Kind<string> = {
  takes: 'a path',
  parse: (raw) => (typeof raw === 'string' && raw !== '' && !raw.includes('\0') ? raw : undefined),
};

export const testIds: Kind<string> = {
  takes: 'the id from a printed command, or several joined by +',
  parse: (raw) => /^[\da-f]{10}(?:\+[\da-f]{10})*$/.exec(wordOf(raw))?.[0],
};

export const shard: Kind<string> = {
  takes: 'a part and the number of parts, from 1/5 to 5/5',
  parse(raw) {
    const [, index = 0, count = 0] = /^(\d{1,9})\/(\d{1,9})$/.exec(wordOf(raw))?.map(Number) ?? [];
    return index >= 1 && index <= count ? `${index}/${count}` : undefined;
  },
};

export const names: Kind<string[]> = {
  // The message suggests `;` because Mocha splits --reporter-option at commas.
  takes: 'file names, in an array or separated by ;',
  parse(raw) {
    const list: unknown = typeof raw === 'string' ? raw.split(/\s*[,;]\s*/) : raw;
    return Array.isArray(list) && list.every((name) => typeof name === 'string')
      ? list.filter(Boolean)
      : undefined;
  },
};

export type PathResolver = (basePath: string, suiteName: string) => string;

export const resolver: Kind<PathResolver> = {
  takes: 'a function, through configure()',
  parse: (raw) => (typeof raw === 'function' ? (raw as PathResolver) : undefined),
};

export function wholeNumber(most?: number): Kind<number> {
  return {
    takes: most === undefined ? 'a whole number' : `a whole number up to ${most}`,
    parse: (raw) =>
      /^\d+$/.test(wordOf(raw)) && Number(raw) <= (most ?? Number.MAX_SAFE_INTEGER) ? Number(raw) : undefined,
  };
}

export function oneOf<const Word extends string>(...words: Word[]): Kind<Word> {
  return {
    takes: `${words.slice(0, -1).join(', ')} or ${words.at(-1)}`,
    parse: (raw) => words.find((word) => word === wordOf(raw)),
  };
}

/** A suite's snapshots, in karma-snapshot's shape. */
export interface SnapshotSuite {
  children: Record<string, SnapshotSuite>;
  snapshots: Record<string, { lang?: string | null; code: string }[]>;
}

export interface SnapshotFormat {
  serialize(name: string, suite: SnapshotSuite): string;
  deserialize(content: string): { name: string; suite: SnapshotSuite };
}

const isFormat = (raw: unknown): raw is SnapshotFormat =>
  typeof fieldOf(raw, 'serialize') === 'function' && typeof fieldOf(raw, 'deserialize') === 'function';

export const snapshotFormat: Kind<'md' | 'indented-md' | 'snap' | SnapshotFormat> = {
  takes: 'md, indented-md, snap or { serialize, deserialize }',
  parse: (raw) => (isFormat(raw) ? raw : oneOf('md', 'indented-md', 'snap').parse(raw)),
};
