import { asText } from '../../observe/kept-error.js';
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
  /** The site of the first try. A helper makes its later tries from a timer, so all of those look alike. */
  firstSite: Site;
  /** Calls have the same tick if nothing was awaited between them. */
  tick: object;
  /** Takes back what this call and all later ones have done. */
  undo: () => void;
}

let tick: object | undefined;

async function endTick(): Promise<void> {
  // oxlint-disable-next-line await-thenable, no-unnecessary-await -- a test may have replaced Promise
  await undefined;
  tick = undefined;
}

/** Records a call. After a mismatch that the test has caught, it first goes back to the call that this one repeats. */
export function startTurn(use: Use, running: object | undefined): void {
  const site = asText(captureSite(startTurn, DEPTH));
  const repeated = use.missedIn && repeatedTurn(use.turns, site);
  // A call from a new place tries the missed slot again, unless an afterEach hook makes it after the test failed.
  const undone = repeated ?? (use.missedIn && use.missedIn === running ? use.turns.at(-1) : undefined);
  if (undone) use.turns.splice(use.turns.indexOf(undone))[0]?.undo();
  use.missedIn = undefined;
  const { count, matched, changes } = use;
  const before = { count, countByName: new Map(use.countByName), borrowed: [...use.borrowed] };
  const lengths = [matched.length, changes.length] as const;
  function undo(): void {
    Object.assign(use, before);
    [matched.length, changes.length] = lengths;
  }
  if (!tick) void endTick();
  use.turns.push({ site, firstSite: repeated?.firstSite ?? site, tick: (tick ??= {}), undo });
}

/** Finds the latest call from the same place whose stack is most like this one's. */
function repeatedTurn(turns: Turn[], site: Site): Turn | undefined {
  const [place, lines] = [JSON.stringify(firstUserFrame(site)), frameLinesOf(site)];
  const likeness = turns.map(({ firstSite }) => {
    if (JSON.stringify(firstUserFrame(firstSite)) !== place) return 0;
    const others = frameLinesOf(firstSite);
    const common = lines.findIndex((line, at) => line !== others[at]);
    return common < 0 ? lines.length : common;
  });
  const best = likeness.reduce((most, each) => Math.max(most, each), 0);
  const latest = best > 0 ? turns[likeness.lastIndexOf(best)] : undefined;
  if (!latest || latest.tick === tick) return latest;
  // A loop that awaited nothing ran inside the helper's callback, so the new try starts at its first round.
  return turns.find((turn) => turn.tick === latest.tick && turn.site.stack === latest.site.stack);
}
