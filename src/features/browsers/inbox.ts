import { firstLine } from '../../platform/safe-reads.js';
import type { Page } from '../../report/browser-runs.js';
import type { RunEvent } from '../../report/events.js';
import { plainFailure } from '../../report/order.js';
import { textBlock } from '../../report/spans.js';

/** The events of one page that have not gone into the report yet. */
export class Inbox {
  readonly page: Page;
  readonly hookMessages: string[] = [];
  /** Whether the page has run its tests, or the runner has said why not. */
  hasEnded = false;
  /** Until this is true, a count of 0 may mean that the page's Chai is out of our sight. */
  hasSeenChai = false;
  #held: RunEvent[] = [];
  #hasPasses = false;
  #hasFinished = false;
  #loads = 0;

  constructor(page: Page) {
    this.page = page;
  }

  get hasUnseenChai(): boolean {
    return this.#hasPasses && this.#hasFinished && !this.hasSeenChai;
  }

  add(events: RunEvent[], isRepeat: boolean): void {
    for (const event of events) {
      if (event.kind === 'page-starts') this.#loads++;
      // A page that has reloaded runs its tests again. The runner fails it.
      if (this.#loads > 1) return;
      if (event.kind === 'hook-failure') this.hookMessages.push(event.hook.failure.message);
      else if (event.kind === 'page-ends') {
        this.hasEnded = this.#hasFinished = true;
        this.hasSeenChai ||= event.hasSeenChai;
      } else if (event.kind === 'test') {
        this.hasSeenChai ||= event.test.assertions > 0;
        this.#hasPasses ||= event.test.state === 'passed';
      }
      const kept = isRepeat ? withoutEffects(event) : event;
      if (kept) this.#held.push(kept);
    }
  }

  fail(text: string, file: string): void {
    const failure = {
      ...plainFailure('Error', text),
      explanation: [textBlock(...text.trimEnd().split('\n'))],
    };
    this.hasEnded = true;
    this.#held.push(
      { kind: 'hook-failure', id: '', hook: { titlePath: [file || 'the page'], file, failure } },
      { kind: 'incomplete', reason: firstLine(text) },
    );
  }

  take(): RunEvent[] {
    const events = this.#held;
    this.#held = [];
    return this.hasSeenChai ? events : events.flatMap(uncounted);
  }
}

/** An event of an earlier run must not write or print again. Its ledger still keeps others from pruning. */
function withoutEffects(event: RunEvent): RunEvent | undefined {
  if (event.kind === 'page' || event.kind === 'page-prints') return undefined;
  if (event.kind !== 'snapshot-ledger') return event;
  return { ...event, ledger: { ...event.ledger, changes: [], unused: undefined } };
}

/** Drops what would claim that assertions were counted. */
function uncounted(event: RunEvent): RunEvent[] {
  if (event.kind === 'hook-assertions') return [];
  if (event.kind === 'warning' && event.warning.kind === 'no-assertions') return [];
  if (event.kind !== 'test') return [event];
  const warnings = event.test.warnings.filter(({ kind }) => kind !== 'no-assertions');
  return [{ ...event, test: { ...event.test, warnings } }];
}
