import { exists, removeFile } from '../../platform/files.js';
import { host } from '../../platform/host.js';
import { join, tmpdir } from '../../platform/paths.js';
import { withRealFs } from '../../platform/stubs.js';
import type { RunEvent } from '../../report/events.js';

// A worker sends its results only when its file ends. So that its death loses no failure, it also keeps them on disk.

/** Returns '' where there is no room for temporary files. The run goes on without journals. */
export function createJournalFolder(): string {
  try {
    return withRealFs((fs) => fs.mkdtempSync(join(tmpdir(), 'mocha-lucid-')));
  } catch {
    return '';
  }
}

/** The unsent events of one worker, one on each line of a file. */
export class Journal {
  readonly #file: string;
  #written = 0;

  constructor(folder: string) {
    this.#file = join(folder, String(host.pid));
  }

  catchUp(events: RunEvent[]): void {
    try {
      withRealFs((fs) => {
        const lines = events.slice(this.#written).map((event) => `${JSON.stringify(event)}\n`);
        fs.appendFileSync(this.#file, lines.join(''));
      });
      this.#written = events.length;
    } catch {
      // The events still go the usual way, unless the worker dies.
    }
  }

  remove(): void {
    if (this.#written > 0) removeFile(this.#file);
    this.#written = 0;
  }
}

/** Reads the journals that are left, and removes their folder. */
export function takeJournals(folder: string): RunEvent[] {
  if (!exists(folder)) return [];
  return withRealFs((fs) => {
    // A last line without its line break was cut short.
    const lines = fs
      .readdirSync(folder)
      .flatMap((name) => fs.readFileSync(join(folder, name), 'utf8').split('\n').slice(0, -1));
    fs.rmSync(folder, { recursive: true, force: true });
    return lines.map((line) => JSON.parse(line) as RunEvent);
  });
}
