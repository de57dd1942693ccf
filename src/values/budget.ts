/** Mocha's default `maxDiffSize`. Any other value scales the limits below in proportion. */
const USUAL_SIZE = 8192;

/** The default limits, which together keep a failure to about one screen. */
const LIMITS = {
  /** The most differences to count. */
  differences: 100,
  /** The most rows in a diff. */
  rows: 30,
  /** The most lines of a printed value. A message may take twice as many. */
  lines: 12,
  /** The most entries to show of a list, such as members, fields or causes. */
  entries: 8,
  /** The most characters in a line, so that the line fits 80 columns with its indentation. */
  width: 68,
};

/** How much of one failure may be shown, and whether anything was left out. */
export class Budget {
  readonly limits: Readonly<typeof LIMITS>;
  #cuts = 0;

  constructor(maxDiffSize = USUAL_SIZE) {
    const scale = maxDiffSize === 0 ? Infinity : maxDiffSize / USUAL_SIZE;
    const scaled = (limit: number, least: number): number => Math.max(least, Math.round(limit * scale));
    this.limits = {
      differences: scaled(LIMITS.differences, 10),
      rows: scaled(LIMITS.rows, 4),
      lines: scaled(LIMITS.lines, 2),
      entries: scaled(LIMITS.entries, 2),
      width: scaled(LIMITS.width, LIMITS.width),
    };
  }

  get hasLeftOut(): boolean {
    return this.#cuts > 0;
  }

  /** Records that something is left out, and returns the text that marks the place. */
  leaveOut(mark: string): string {
    this.#cuts++;
    return mark;
  }

  /** Runs a trial rendering. If `write` gives up by returning undefined, its `leaveOut` calls are forgotten. */
  draft<Result>(write: (hasLeftOut: () => boolean) => Result | undefined): Result | undefined {
    const before = this.#cuts;
    const result = write(() => this.#cuts > before);
    if (result === undefined) this.#cuts = before;
    return result;
  }
}

/** The width at which a printed value breaks into lines, whatever `maxDiffSize` is. */
export const LAYOUT_WIDTH = LIMITS.width;
