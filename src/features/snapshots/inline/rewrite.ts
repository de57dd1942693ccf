import { withLock } from '../../../platform/file-lock.js';
import { groupBy } from '../../../platform/group-by.js';
import { reportPath } from '../../../platform/paths.js';
import { reasonOf } from '../../../platform/safe-reads.js';
import { withRealFs } from '../../../platform/stubs.js';
import type { Settlement } from '../settle.js';
import type { Edit } from './edit.js';

/** A call of the matcher in the source, with one value that it received. A call in a loop has several records. */
export interface InlineCall {
  /** The file, line and column. */
  place: string;
  file: string;
  line: number;
  text: string;
  /** Absent if the value matched. */
  edit?: Edit;
  /** Whether its test has failed already, because the call had another value before. */
  isRefused?: boolean;
}

/** What one run in one process did with inline snapshots. */
export interface InlineLedger {
  matched: number;
  calls: InlineCall[];
  /** The text that each file's edits apply to, or null if the file has changed since it was loaded. */
  sources: Record<string, string | null>;
}

export const TWO_VALUES =
  'this call is reached with two different values: use matchSnapshot(), which keeps each';

/** Writes the inline snapshots of all specs and workers into their sources, each file at most once. */
export function rewriteSources(ledgers: InlineLedger[], { summary, faults }: Settlement): void {
  for (const { matched } of ledgers) summary.matched += matched;
  const calls = ledgers.flatMap((ledger) => ledger.calls);
  for (const [file, ofFile] of groupBy(calls, (call) => call.file)) {
    const texts = ledgers.map(({ sources }) => sources[file]).filter((text) => text !== undefined);
    const edits = agreedEdits(ofFile, faults);
    if (edits.length === 0 && !texts.includes(null)) continue;
    try {
      if (withLock(file, (save) => rewrite(file, texts, edits, save)))
        for (const { isNew } of edits) summary[isNew ? 'written' : 'updated']++;
      else
        summary.notes.push(
          `${reportPath(file)} changed during the run, so its inline snapshots were not written: run again`,
        );
    } catch (error) {
      faults.push(`cannot write the inline snapshots in ${reportPath(file)}: ${reasonOf(error)}`);
    }
  }
}

/** Returns one edit for each call, and none for a call that has had two values. */
function agreedEdits(calls: InlineCall[], faults: string[]): Edit[] {
  return [...groupBy(calls, ({ place }) => place).values()].flatMap((atPlace) => {
    const wanted = atPlace.find(({ edit }) => edit);
    if (!wanted?.edit) return [];
    if (atPlace.every(({ text }) => text === wanted.text)) return wanted.edit;
    // If the values came from two workers, no test has failed for it.
    if (!atPlace.some(({ isRefused }) => isRefused))
      faults.push(
        `cannot write the inline snapshot at ${reportPath(wanted.file)}:${wanted.line}: ${TWO_VALUES}`,
      );
    return [];
  });
}

/** Makes the edits and returns true, if the file still has the text that they were worked out for. */
function rewrite(
  file: string,
  texts: (string | null)[],
  edits: Edit[],
  save: (text: string) => void,
): boolean {
  const content = withRealFs((fs) => (fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : ''));
  const mark = content.startsWith('\uFEFF') ? '\uFEFF' : '';
  let text = content.slice(mark.length);
  if (texts.some((each) => each !== text)) return false;
  for (const { start, end, code } of edits.toSorted((a, b) => b.start - a.start))
    text = text.slice(0, start) + code + text.slice(end);
  save(mark + text);
  return true;
}
