import { captureSite, frameLinesOf, type Site } from '../../platform/site.js';
import { firstUserFrame } from '../../stacks/frames.js';
import type { Use } from './owners.js';

// A helper such as waitFor() catches a mismatch and runs its callback again. Each try must use the same slots, or the
// wrong value would be stored as a further snapshot.

/** Enough frames to get past Chai, and through a user's helper to its caller. */
const DEPTH = 20;

/** One call of a snapshot matcher. */
export interface Turn {
  site: Site;
  /** Takes back what this call and all later ones have done. */
  undo: () => void;
}

/** Records a call. After a mismatch that the test has caught, it first goes back to the call that this one repeats. */
export function startTurn(use: Use, running: object | undefined): void {
  // Only the text is kept, since a captured stack holds on to the test's values.
  const site = { stack: ['', ...frameLinesOf(captureSite(startTurn, DEPTH))].join('\n') };
  if (use.missedIn) {
    // A call from a new place tries the missed slot again, unless an afterEach hook makes it after the test failed.
    const at = repeatedTurn(use.turns, site) ?? (use.missedIn === running ? -1 : use.turns.length);
    use.turns.splice(at)[0]?.undo();
  }
  use.missedIn = undefined;
  const { count, matched, changes } = use;
  const before = { count, countByName: new Map(use.countByName), borrowed: [...use.borrowed] };
  const lengths = [matched.length, changes.length] as const;
  function undo(): void {
    Object.assign(use, before);
    [matched.length, changes.length] = lengths;
  }
  use.turns.push({ site, undo });
}

/** Finds the latest call from the same place whose stack is most like this one's. */
function repeatedTurn(turns: Turn[], site: Site): number | undefined {
  const [place, lines] = [JSON.stringify(firstUserFrame(site)), frameLinesOf(site)];
  const likeness = turns.map((turn) => {
    if (JSON.stringify(firstUserFrame(turn.site)) !== place) return 0;
    const others = frameLinesOf(turn.site);
    const common = lines.findIndex((line, at) => line !== others[at]);
    return common < 0 ? lines.length : common;
  });
  const best = likeness.reduce((most, each) => Math.max(most, each), 0);
  return best > 0 ? likeness.lastIndexOf(best) : undefined;
}
