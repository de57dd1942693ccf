/** Mocha's default for `maxDiffSize`, at which the limits below hold as they are written. */
const USUAL_SIZE = 8192;

/** Together they keep a failure to about one screen. */
const LIMITS = {
  /** Differences that are counted. */
  differences: 100,
  /** Rows of one diff. */
  rows: 30,
  /** Lines of one value, or of one message. */
  lines: 12,
  /** Entries of a list: members, fields, causes, frames. */
  entries: 8,
  /** Characters of one line: with its indentation, it fits 80 columns. */
  width: 68,
};

/** How much of one failure may be shown, and whether anything was left out. */
export class Budget {
  readonly limits: Readonly<typeof LIMITS>;
  hasLeftOut = false;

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

  /** Returns the mark of a cut, and remembers that there was one. */
  leaveOut(mark: string): string {
    this.hasLeftOut = true;
    return mark;
  }
}

/** Values are laid out for this width even where the limit is lifted. */
export const LAYOUT_WIDTH = LIMITS.width;
