import { dirname, resolve } from 'node:path';
import { perRun } from '../platform/per-run.js';
import type { Site } from '../platform/site.js';
import type { Frame } from './frames.js';
import { definitionFrame, type Definition } from './locate.js';
import { sourceOf } from './source-files.js';
import { originalFrame } from './source-maps.js';
import { standsIn, wordsWithoutCall } from './statements.js';

/** A spec reaches the code under test too, and that may be a whole application. */
const MAX_FILES = 300;

const ENDINGS = ['', '.js', '.ts', '.cjs', '.mjs', '/index.js', '/index.ts'];

type Predicate = (lastWord: string) => boolean;

const known = perRun('uncalled chains', () => new Map<string, Frame[]>());

/** The chains in a file that end without a check. */
function uncalledIn(file: string, checksNothing: Predicate): Frame[] {
  const source = sourceOf(file);
  if (source && !known().has(file)) {
    const frames = Array.from(source.text.matchAll(/\bexpect(?=\()|(?<=\.)should\b/g), ({ index }): Frame => {
      const line = source.lineAt(index);
      return {
        name: undefined,
        file,
        line,
        column: index - (source.lineStarts[line - 1] ?? 0) + 1,
        origin: 'user',
      };
    });
    known().set(
      file,
      frames.filter((frame) => {
        const words = /^\s*(?:\/\/|\/?\*)/.test(source.line(frame.line ?? 0) ?? '')
          ? undefined
          : wordsWithoutCall(frame);
        return words !== undefined && checksNothing(words.at(-1) ?? 'to');
      }),
    );
  }
  return known().get(file) ?? [];
}

/** The files that a spec imports by relative paths, and those that they do. */
function importsOf(spec: string): string[] {
  const files = new Set([spec]);
  for (const file of files) {
    for (const [, path = ''] of sourceOf(file)?.text.matchAll(
      /\b(?:from|import|require)[ (]*['"](\.[^'"\n]*)['"]/g,
    ) ?? []) {
      const base = resolve(dirname(file), path);
      const found = [...ENDINGS.map((ending) => base + ending), base.replace(/js$/, 'ts')].find(sourceOf);
      if (found && files.size < MAX_FILES) files.add(found);
    }
  }
  return [...files].slice(1);
}

const siteOf = ({ file, line, column }: Frame): Site => ({ stack: `\n    at ${file}:${line}:${column}` });

/** The chains without a check that a test can have run: those in its own text, or else the likeliest helper's. */
export function findUncalled(test: Definition, checksNothing: Predicate): Site[] {
  const { file = '', body = '' } = test;
  const start = definitionFrame(test)?.line ?? 0;
  const inSpec = uncalledIn(file, checksNothing);
  const own = inSpec.filter(
    (frame) => (originalFrame(frame).line ?? 0) >= start && standsIn(siteOf(frame), body),
  );
  if (own.length > 0) return own.map(siteOf);
  const imported = importsOf(file).flatMap((each) => uncalledIn(each, checksNothing));
  return [...imported, ...inSpec].slice(0, 1).map(siteOf);
}
