import type { Options } from '../../options/options.js';
import { withLock } from '../../platform/file-lock.js';
import { exists, readText, removeFile } from '../../platform/files.js';
import { reportPath } from '../../platform/paths.js';
import { perRun } from '../../platform/process-state.js';
import { reasonOf } from '../../platform/safe-reads.js';
import { CustomDocument } from './formats/custom.js';
import { damage, lineAt, refuseConflict, type SnapshotDocument } from './formats/document.js';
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
  const isMarkdown = /^(?:#|####) `/.test(text);
  const isCustom = typeof format === 'object' && !isMarkdown;
  const isSnap = file.endsWith('.snap') || (format === 'snap' && text === '' && !file.endsWith('.md'));
  if (/^\/\/ \w+ Snapshot v/.test(text) || (isSnap && !isMarkdown && !isCustom))
    return new JestDocument(text);
  refuseConflict(text);
  if (text.includes('\0')) throw damage(lineAt(text, text.indexOf('\0')), 'this is not text');
  if (isCustom) return new CustomDocument(text, format);
  if (/^\s*[[{]/.test(text) && !text.includes('\n#### '))
    throw damage(1, 'this is not Markdown: is its snapshotFormat configured?');
  return new MarkdownDocument(text, format === 'indented-md');
}

/** Reads the file again under a lock, since another run may have changed it, and saves it if `edit` counts a change. */
export function editSnapshots<Counts extends Record<string, number>>(
  file: string,
  format: Format,
  edit: (document: SnapshotDocument) => Counts,
): Counts {
  try {
    return withLock(file, (save) => {
      opened().delete(file);
      const document = openSnapshots(file, format);
      const counts = edit(document);
      if (!Object.values(counts).some(Boolean)) return counts;
      const text = document.toString();
      if (text === '') removeFile(file);
      else save(text);
      return counts;
    });
  } catch (error) {
    throw new Error(`cannot write the snapshots in ${reportPath(file)}: ${reasonOf(error)}`, {
      cause: error,
    });
  }
}
