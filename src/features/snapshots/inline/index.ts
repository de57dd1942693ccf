import type { Run } from '../../../adapters/mocha/run.js';
import { isCi } from '../../../platform/ci.js';
import { statOf } from '../../../platform/files.js';
import { host } from '../../../platform/host.js';
import { reportPath } from '../../../platform/paths.js';
import { reasonOf } from '../../../platform/safe-reads.js';
import type { Frame } from '../../../stacks/frames.js';
import { useOf, type Owner, type Use } from '../owners.js';
import type { Subject } from '../serializers.js';
import type { Refusal } from '../session.js';
import { compare, damageTo } from '../value-match.js';
import { callerFrame, editFor, trustedSource, type Argument, type Edit } from './edit.js';
import { unindent } from './literal.js';
import { TWO_VALUES, type InlineCall, type InlineLedger } from './rewrite.js';

export { rewriteSources } from './rewrite.js';

/** One call of the matcher. It stops counting when its test is retried, which gives the owner a new `use`. */
interface Visit {
  owner: Owner;
  use: Use;
  isMatch: boolean;
  call?: InlineCall;
}

/** How far the clock of a file system may be ahead of ours. */
const CLOCK_SLACK_MS = 1000;

const NO_CALL = 'the stack does not show the call; in place of eventually, await the value first';

const isLive = ({ owner, use }: Visit): boolean => owner.use === use;

/** Matches the inline snapshots of one run in one process, and works out the edits that the main process makes. */
export class InlineSession {
  readonly #run: Run;
  readonly #loadTime: number;
  readonly #visits: Visit[] = [];
  readonly #firstVisits = new Map<string, Visit>();
  readonly #sources: InlineLedger['sources'] = {};

  /** `loadTime` is when the specs began to load. A file that is newer may not be the one that runs. */
  constructor(run: Run, loadTime: number) {
    this.#run = run;
    this.#loadTime = loadTime;
  }

  match(owner: Owner, subject: Subject, argument: Argument): Refusal | undefined {
    const { stored } = argument;
    // We, Jest or Vitest may have written the snapshot.
    const { actual, isMatch, unseen } = compare(subject, {
      styles: ['terse', 'verbose'],
      isStored: stored === undefined ? undefined : (text) => holds(stored, text),
      isUpdating: this.#run.options.update,
      isVitests: stored?.trimStart().startsWith('['),
    });
    const refusal = this.#visit({ owner, use: useOf(owner), isMatch }, argument, actual);
    if (unseen && !refusal) this.#run.checks.checkIsBlind.emit(unseen);
    return refusal;
  }

  #visit(visit: Visit, argument: Argument, actual: string): Refusal | undefined {
    const [{ owner, isMatch }, { stored }] = [visit, argument];
    this.#visits.push(visit);
    const mayWrite = this.#run.options.update || (stored === undefined && !isCi);
    // An update must also know the calls that match, so that it keeps a value which another test needs.
    if (isMatch && !mayWrite) return undefined;

    const frame = callerFrame();
    const location = { file: reportPath(frame?.file ?? owner.spec), line: frame?.line };
    const expected = stored && unindent(stored);
    const refusal = { actual, expected, location, cause: expected && damageTo(expected, actual) };
    if (!frame) return isMatch ? undefined : { ...refusal, obstacle: NO_CALL };
    try {
      const edit = isMatch ? undefined : this.#editFor(frame, argument, actual);
      if (!mayWrite) return refusal;
      const { file, line = 0, column } = frame;
      this.#record(visit, { place: `${file}:${line}:${column}`, file, line, text: actual, edit });
      if (edit) this.#run.moments.snapshotIsUnwritten.emit();
      return undefined;
    } catch (error) {
      return { ...refusal, obstacle: reasonOf(error) };
    }
  }

  /** Returns undefined for a file that has changed since it was loaded. The main process reports that. */
  #editFor(frame: Frame, argument: Argument, text: string): Edit | undefined {
    const changedAt = statOf(frame.file)?.mtimeMs ?? 0;
    // A time far in the future comes from another clock, and says nothing.
    if (changedAt > this.#loadTime && changedAt < host.Date.now() + CLOCK_SLACK_MS) {
      this.#sources[frame.file] = null;
      return undefined;
    }
    const source = trustedSource(frame);
    const edit = editFor(frame, source, argument, text);
    this.#sources[frame.file] = source.text;
    return edit;
  }

  #record(visit: Visit, call: InlineCall): void {
    visit.call = call;
    const first = this.#firstVisits.get(call.place);
    if (!first || !isLive(first)) return void this.#firstVisits.set(call.place, visit);
    if (first.call?.text === call.text || (first.isMatch && visit.isMatch)) return;
    call.isRefused = true;
    visit.isMatch = false;
    throw new Error(TWO_VALUES);
  }

  ledger(): InlineLedger {
    const visits = this.#visits.filter(isLive);
    const calls = visits.flatMap(({ call }) => call ?? []);
    return { matched: visits.filter(({ isMatch }) => isMatch).length, calls, sources: this.#sources };
  }
}

/** Whether a call's snapshot holds this text. Jest and Vitest turn all line ends into LF, and Vitest trims. */
function holds(stored: string, actual: string): boolean {
  const plain = actual.replace(/\r\n?/g, '\n');
  return stored === actual || [actual, plain, plain.trim()].includes(unindent(stored));
}
