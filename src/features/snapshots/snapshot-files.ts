import type { Options } from '../../options/options.js';
import { exists, readText, removeFile, writeFile } from '../../platform/files.js';
import { reportPath } from '../../platform/paths.js';
import { perRun } from '../../platform/process-state.js';
import { reasonOf } from '../../platform/safe-reads.js';
import { CustomDocument } from './formats/custom.js';
import { CONFLICT_MARKER, damage, lineAt, type SnapshotDocument } from './formats/document.js';
import { JestDocument } from './formats/jest.js';
import { MarkdownDocument } from './formats/markdown.js';

/** The largest snapshot file to read. Real files stay under a few megabytes. */
const MAX_MEGABYTES = 128;

type Format = Options['snapshotFormat'];

const opened = perRun(() => new Map<string, SnapshotDocument | Error>());

/** Reads and caches a snapshot file. An unreadable file throws on every call, so that it is never overwritten. */
export function openSnapshots(file: string, format: Format): SnapshotDocument {
  let found = opened().get(file);
  try {
    found ??= parseSnapshots(exists(file) ? readText(file, MAX_MEGABYTES) : '', file, format);
  } catch (error) {
    found = new Error(`cannot read the snapshots in ${reportPath(file)}: ${reasonOf(error)}`);
  }
  opened().set(file, found);
  if (found instanceof Error) throw new Error(found.message);
  return found;
}

/** Parses a snapshot file. An existing file keeps its own format, whichever format is configured. */
export function parseSnapshots(content: string, file: string, format: Format): SnapshotDocument {
  const text = content.replace(/\r\n?/g, '\n');
  const conflict = text.search(CONFLICT_MARKER);
  if (conflict >= 0) throw damage(lineAt(text, conflict), 'a merge conflict is unresolved');
  if (text.includes('\0')) throw damage(lineAt(text, text.indexOf('\0')), 'this is not text');
  const isMarkdown = /^(?:#|####) `/.test(text);
  if (/^\/\/ \w+ Snapshot v/.test(text)) return new JestDocument(text);
  if (typeof format === 'object' && !isMarkdown) return new CustomDocument(text, format);
  const isJest = file.endsWith('.snap') || (format === 'snap' && text === '' && !file.endsWith('.md'));
  if (isJest && !isMarkdown) return new JestDocument(text);
  if (/^\s*[[{]/.test(text) && !text.includes('\n#### '))
    throw damage(1, 'this is not Markdown: is its snapshotFormat configured?');
  return new MarkdownDocument(text, format === 'indented-md');
}

export function saveSnapshots(file: string, document: SnapshotDocument): void {
  try {
    const text = document.toString();
    if (text === '') removeFile(file);
    else writeFile(file, text);
  } catch (error) {
    throw new Error(`cannot write the snapshots in ${reportPath(file)}: ${reasonOf(error)}`, {
      cause: error,
    });
  }
}
