import type { Run } from '../../adapters/mocha/run.js';
import { isCi } from '../../platform/ci.js';
import { exists } from '../../platform/files.js';
import { groupBy } from '../../platform/group-by.js';
import { host, now } from '../../platform/host.js';
import { reportPath } from '../../platform/paths.js';
import { processState } from '../../platform/process-state.js';
import { unlessThrown } from '../../platform/safe-reads.js';
import type { Location } from '../../report/explanation.js';
import { titleText } from '../../report/spans.js';
import { FLAT_HEADINGS, type SnapshotDocument } from './formats/document.js';
import { inline } from './index.js';
import type { Argument } from './inline/edit.js';
import type { InlineSession } from './inline/index.js';
import type { SnapshotKey, SnapshotLedger } from './ledger.js';
import { unusedKeys } from './obsolete.js';
import { takeSlot, useOf, type Owner } from './owners.js';
import { namesFile, placeOf, type Place } from './place.js';
import { startTurn } from './polling.js';
import { Roster } from './roster.js';
import type { Subject } from './serializers.js';
import { openSnapshots } from './snapshot-files.js';
import { compare, damageTo } from './value-match.js';

const UNKNOWN_SLOT = 'an earlier test of this title did not pass, so it is not known which snapshot is meant';

/** What a matcher asks of the session. */
export interface Request {
  /** Absent if the assertion has failed already. It still uses up its slot, so that later ones keep theirs. */
  candidate: Subject | undefined;
  lang?: string;
  hint?: string;
  update?: boolean;
  /** A soft assertion throws nothing to the test, so the next call is not another try. */
  isSoft: boolean;
}

/** Why a value did not match. `expected` is absent if there is no snapshot and writing one is not allowed. */
export interface Refusal {
  actual: string;
  expected?: string;
  location: Location;
  /** Why `update` would not help. */
  obstacle?: string;
  /** What may have damaged the snapshot. */
  cause?: string;
}

/** Matches the snapshots of one run in one process. It writes no files, but sends off ledgers as the run ends. */
export class Session {
  readonly #run: Run;
  readonly #roster: Roster;
  readonly #places = new Map<string, Place>();
  readonly #loadTime: number;
  #inline: InlineSession | undefined;

  constructor(run: Run) {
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

  matchInline(candidate: Subject, argument: Argument): Refusal | undefined {
    this.#inline ??= new (inline().InlineSession)(this.#run, this.#loadTime);
    return this.#inline.match(this.#roster.current(), candidate, argument);
  }

  match(request: Request): Refusal | undefined {
    const owner = this.#roster.current();
    const running = this.#run.runner.currentRunnable;
    startTurn(useOf(owner), running);
    const refusal = this.#matchInFile(owner, request);
    if ((refusal || !request.candidate) && !request.isSoft) useOf(owner).missedIn = running;
    return refusal;
  }

  #matchInFile(owner: Owner, { candidate, lang, hint, update }: Request): Refusal | undefined {
    if (owner.spec === '') throw new Error('a snapshot can only be matched in a spec file');
    const { file } = this.#placeOf(owner);
    const document = openSnapshots(file, this.#run.options.snapshotFormat);
    const use = useOf(owner);
    const { key, isCertain } = takeSlot(owner, hint, document);
    use.asked.push(key);
    if (!candidate) return undefined;
    const isKarma = document.naming === 'karma';
    const asStored = (text: string): string => (isKarma ? text : text.replace(/\r\n?/g, '\n'));
    const stored = document.get(key);
    const isUpdating = update || this.#run.options.update;
    const isStored = stored && ((text: string): boolean => asStored(text) === stored.text);
    const isVitests = stored ? stored.text.startsWith('[') : document.naming === 'vitest';
    const karmaText = isKarma ? stored?.text : undefined;
    const rules = { styles: document.styles, isStored, isUpdating, isVitests, karmaText };
    const { actual: text, isMatch, unseen } = compare(candidate, rules);
    const actual = asStored(text);
    if (unseen && (isMatch || !stored || isUpdating)) this.#run.checks.checkIsBlind.emit(unseen);
    if (isMatch || (!isCertain && isStoredFrom(key, actual, document))) return void use.matched.push(key);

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
    if (mayWrite && isCertain) {
      this.#run.moments.snapshotIsUnwritten.emit();
      // The borrowed snapshots are written too, since a heading's snapshots are counted by their position.
      return void use.changes.push(...use.borrowed.splice(0), change);
    }
    if (mayWrite && !stored)
      return void use.notes.push(`not written for "${titleText(owner.titlePath)}": ${UNKNOWN_SLOT}`);
    const location = { file: reportPath(file), line: document.get(flattened ?? key)?.line };
    const cause = flattened ? FLAT_HEADINGS : stored && damageTo(stored.text, actual, stored.isCode);
    const obstacle = isCertain ? undefined : UNKNOWN_SLOT;
    return { actual, expected: stored?.text, location, cause, obstacle };
  }

  #placeOf({ spec, titlePath }: Owner): Place {
    const title = titlePath.length > 1 ? titlePath[0] : undefined;
    const id = `${spec}\0${title}`;
    const place = this.#places.get(id) ?? placeOf(spec, title, this.#run.options);
    this.#places.set(id, place);
    return place;
  }

  /** Returns a ledger for each spec and each of its snapshot files that exists or was asked for a snapshot. */
  #ledgers(): SnapshotLedger[] {
    const inSpecs = this.#roster.all().filter(({ spec }) => spec !== '');
    return [...groupBy(inSpecs, ({ spec }) => spec).values()].flatMap((ofSpec) => {
      // If a place cannot be resolved, each test that asked for a snapshot has reported why.
      const placed = ofSpec.filter((owner) => unlessThrown(() => this.#placeOf(owner)));
      return [...groupBy(placed, (owner) => this.#placeOf(owner).file)]
        .filter(([file, owners]) => owners.some(({ use }) => use?.count) || exists(file))
        .map(([, owners]) => this.#ledgerOf(owners, ofSpec));
    });
  }

  /** `owners` are those of a spec's owners, `ofSpec`, that share one snapshot file. */
  #ledgerOf(owners: Owner[], ofSpec: Owner[]): SnapshotLedger {
    const [first] = owners as [Owner];
    const { file, isByTitle } = this.#placeOf(first);
    const uses = owners.flatMap(({ use }) => use ?? []);
    const topTitles = [...new Set(owners.map(({ titlePath }) => titlePath[0] ?? ''))];
    const gone =
      isByTitle && this.#run.options.checkSourceFile && exists(file)
        ? topTitles.filter((title) => !namesFile(title))
        : [];
    const notes = gone.map(
      (title) => `the source file ${title} is gone, but ${reportPath(file)} has snapshots of it`,
    );
    return {
      file,
      spec: first.spec,
      topTitles,
      isShared: isByTitle,
      matched: uses.flatMap((use) => use.matched),
      changes: uses.flatMap((use) => use.changes),
      unused: this.#unused(file, first.spec, ofSpec),
      notes: [...notes, ...uses.flatMap((use) => use.notes)],
    };
  }

  #unused(file: string, spec: string, owners: Owner[]): SnapshotKey[] | undefined {
    if (!this.#roster.isWhole) return undefined;
    // The main process reports a file that cannot be read.
    const document = unlessThrown(() => openSnapshots(file, this.#run.options.snapshotFormat));
    return document ? unusedKeys(document, spec, owners, () => this.#roster.outlineOf(spec)) : [];
  }
}

/** Whether the text is stored under the key's title, at its index or a later one. */
function isStoredFrom(key: SnapshotKey, text: string, document: SnapshotDocument): boolean {
  const stored = document.get(key);
  return !!stored && (stored.text === text || isStoredFrom({ ...key, index: key.index + 1 }, text, document));
}
