import type { Run } from '../../adapters/mocha/run.js';
import type { Options } from '../../options/options.js';
import { isCi } from '../../platform/ci.js';
import { exists } from '../../platform/files.js';
import { groupBy } from '../../platform/group-by.js';
import { host, now } from '../../platform/host.js';
import { reportPath } from '../../platform/paths.js';
import { processState } from '../../platform/process-state.js';
import { unlessThrown } from '../../platform/safe-reads.js';
import { titleText } from '../../report/spans.js';
import type { SnapshotDocument } from './formats/document.js';
import type { Argument } from './inline/edit.js';
import type { InlineSession } from './inline/inline-session.js';
import { inline } from './inline/load.js';
import type { SnapshotKey, SnapshotLedger } from './ledger.js';
import { unusedKeys } from './obsolete.js';
import { useOf, type Owner } from './owners.js';
import { namesFile, placeOf, type Place } from './place.js';
import { startTurn } from './polling.js';
import { damageTo, FLAT_HEADINGS } from './reformatted.js';
import { subjectOf, type Candidate, type Refusal, type Request } from './request.js';
import { Roster } from './roster.js';
import { takeSlot } from './slots.js';
import { openSnapshots } from './snapshot-files.js';
import { compare, type Comparison } from './value-match.js';

const UNKNOWN_SLOT = 'an earlier test of this title did not pass, so it is not known which snapshot is meant';

/** Matches the snapshots of one run in one process. It writes no files, but sends off ledgers as the run ends. */
export class Session {
  readonly #options: Options;
  readonly #run: Run;
  readonly #roster: Roster;
  readonly #places = new Map<string, Place>();
  readonly #loadTime: number;
  #inline: InlineSession | undefined;

  constructor(run: Run) {
    this.#options = run.options;
    this.#run = run;
    this.#roster = new Roster(run);
    // Under --watch, each later run has loaded its specs just now. A worker keeps the files that it has loaded.
    const isRerun = !run.isWorker && (processState.runsStarted ?? 0) > 1;
    this.#loadTime = host.Date.now() - (isRerun ? 0 : now());
    run.atFinish('gather', () => {
      if (this.#inline) run.events.emit({ kind: 'inline-ledger', ledger: this.#inline.ledger() });
      for (const ledger of this.#ledgers()) run.events.emit({ kind: 'snapshot-ledger', ledger });
    });
  }

  matchInline(candidate: Candidate, argument: Argument): Refusal | undefined {
    this.#inline ??= new (inline().InlineSession)(this.#options, this.#loadTime, () => this.#noteChange());
    const { stored } = argument;
    const subject = subjectOf(candidate, stored?.trimStart().startsWith('['));
    const comparison = compare(subject, inline().rulesOf(stored, this.#options.update));
    const refusal = this.#inline.match(this.#roster.current(), argument, comparison);
    if (!refusal) this.#warn(comparison);
    return refusal;
  }

  match(request: Request): Refusal | undefined {
    const owner = this.#roster.current();
    const running = this.#run.runner.currentRunnable;
    startTurn(useOf(owner), running);
    const refusal = this.#matchInFile(owner, request);
    if ((refusal || !request.candidate) && !request.isSoft) useOf(owner).missedIn = running;
    return refusal;
  }

  #noteChange(): void {
    this.#run.moments.snapshotIsUnwritten.emit();
  }

  #warn({ unseen }: Comparison): void {
    if (unseen) this.#run.checks.checkIsBlind.emit(unseen);
  }

  #matchInFile(owner: Owner, { candidate, lang, hint, update }: Request): Refusal | undefined {
    if (owner.spec === '') throw new Error('a snapshot can only be matched in a spec file');
    const { file } = this.#placeOf(owner);
    const document = openSnapshots(file, this.#options.snapshotFormat);
    const use = useOf(owner);
    const { key, isCertain } = takeSlot(owner, use, hint, document);
    use.asked.push(key);
    if (!candidate) return undefined;
    const isKarma = document.naming === 'karma';
    const asStored = (text: string): string => (isKarma ? text : text.replace(/\r\n?/g, '\n'));
    const stored = document.get(key);
    const isUpdating = update || this.#options.update;
    const isStored = stored && ((text: string): boolean => asStored(text) === stored.text);
    const subject = subjectOf(candidate, stored ? stored.text.startsWith('[') : document.naming === 'vitest');
    const karmaText = isKarma ? stored?.text : undefined;
    const comparison = compare(subject, { styles: document.styles, isStored, isUpdating, karmaText });
    const actual = asStored(comparison.actual);
    if (comparison.isMatch || !stored || isUpdating) this.#warn(comparison);
    if (comparison.isMatch || (!isCertain && isStoredFrom(key, actual, document)))
      return void use.matched.push(key);

    const change = { ...key, text: actual, lang, old: stored?.text };
    // Karma kept one list for all tests of a title, so a later test may match the first one's snapshots.
    const lent = { ...key, titlePath: owner.titlePath };
    if (isKarma && !stored && use.changes.length === 0 && document.get(lent)?.text === actual) {
      use.asked.push(lent);
      use.matched.push(lent);
      return void use.borrowed.push(change);
    }

    // To store the value as new would accept it unseen, while its snapshot stands under another heading.
    const flattened = stored ? undefined : document.flattenedKey?.(key);
    if (flattened && !isUpdating) use.asked.push(flattened);
    const mayWrite = isUpdating || (!stored && !flattened && !isCi);
    if (mayWrite && isCertain) this.#noteChange();
    // The borrowed snapshots are written too, since a heading's snapshots are counted by their position.
    if (mayWrite && isCertain) return void use.changes.push(...use.borrowed.splice(0), change);
    if (mayWrite && !stored)
      return void use.notes.push(`not written for "${titleText(owner.titlePath)}": ${UNKNOWN_SLOT}`);
    const location = { file: reportPath(file), line: document.get(flattened ?? key)?.line };
    const cause = flattened ? FLAT_HEADINGS : stored && damageTo(stored.text, actual, stored.isCode);
    return {
      actual,
      expected: stored?.text,
      location,
      cause,
      obstacle: isCertain ? undefined : UNKNOWN_SLOT,
    };
  }

  #placeOf({ spec, titlePath }: Owner): Place {
    const title = titlePath.length > 1 ? titlePath[0] : undefined;
    const id = `${spec}\0${title}`;
    const place = this.#places.get(id) ?? placeOf(spec, title, this.#options);
    this.#places.set(id, place);
    return place;
  }

  /** Returns a ledger for each spec and each of its snapshot files that exists or was asked for a snapshot. */
  #ledgers(): SnapshotLedger[] {
    const inSpecs = this.#roster.all().filter(({ spec }) => spec !== '');
    return [...groupBy(inSpecs, ({ spec }) => spec)].flatMap(([spec, ofSpec]) => {
      // If a place cannot be resolved, each test that asked for a snapshot has reported why.
      const placed = ofSpec.filter((owner) => unlessThrown(() => this.#placeOf(owner)));
      return [...groupBy(placed, (owner) => this.#placeOf(owner).file)]
        .filter(([file, owners]) => owners.some(({ use }) => use?.count) || exists(file))
        .map(([file, owners]) => ({
          ...this.#ledgerOf(owners),
          spec,
          file,
          unused: this.#unused(file, spec, ofSpec),
        }));
    });
  }

  #ledgerOf(owners: Owner[]): Omit<SnapshotLedger, 'spec' | 'file'> {
    const { file, isByTitle } = this.#placeOf(owners[0] as Owner);
    const uses = owners.flatMap(({ use }) => use ?? []);
    const topTitles = [...new Set(owners.map(({ titlePath }) => titlePath[0] ?? ''))];
    const gone =
      isByTitle && this.#options.checkSourceFile && exists(file)
        ? topTitles.filter((title) => !namesFile(title))
        : [];
    return {
      topTitles,
      isShared: isByTitle,
      matched: uses.flatMap((use) => use.matched),
      changes: uses.flatMap((use) => use.changes),
      notes: [
        ...gone.map(
          (title) => `the source file ${title} is gone, but ${reportPath(file)} has snapshots of it`,
        ),
        ...uses.flatMap((use) => use.notes),
      ],
    };
  }

  #unused(file: string, spec: string, owners: Owner[]): SnapshotKey[] | undefined {
    if (!this.#roster.isWhole) return undefined;
    // The main process reports a file that cannot be read.
    const document = unlessThrown(() => openSnapshots(file, this.#options.snapshotFormat));
    return document ? unusedKeys(document, spec, owners, () => this.#roster.outlineOf(spec)) : [];
  }
}

/** Whether the text is stored under the key's title, at its index or a later one. */
function isStoredFrom(key: SnapshotKey, text: string, document: SnapshotDocument): boolean {
  const stored = document.get(key);
  return !!stored && (stored.text === text || isStoredFrom({ ...key, index: key.index + 1 }, text, document));
}
