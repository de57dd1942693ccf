import { host, now } from '../../platform/host.js';
import { withoutStubs } from '../../platform/stubs.js';
import type { RunEvent } from '../../report/events.js';

/** How long results may wait. A message for each test would take longer than the test. */
const BATCH_MS = 250;

/** Sends a page's events to Node in batches. */
export class Outbox {
  readonly #send: (message: string) => void;
  #events: RunEvent[] = [];
  #sentAt = now();
  #isWaiting = false;

  constructor(send: (message: string) => void) {
    this.#send = send;
  }

  add(event: RunEvent): void {
    this.#events[this.#events.length] = event;
    // A failure leaves at once, in case the page does not survive it. Mocha can run many tests before a timer fires.
    const isFailure = event.kind === 'hook-failure' || (event.kind === 'test' && event.test.failure);
    if (isFailure || now() - this.#sentAt > BATCH_MS) return this.flush();
    if (this.#isWaiting) return;
    this.#isWaiting = true;
    host.setTimeout(() => {
      this.#isWaiting = false;
      this.flush();
    }, BATCH_MS);
  }

  flush(): void {
    const events = this.#events;
    if (events.length === 0) return;
    this.#events = [];
    try {
      withoutStubs(() => this.#send(JSON.stringify(events)));
    } catch {
      // A test may have taken the browser offline, and must not fail of it. The next batch tries again.
      this.#events = events;
    }
    this.#sentAt = now();
  }
}
