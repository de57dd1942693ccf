import type { Run } from '../../adapters/mocha/run.js';
import type { WarningLevel } from '../../options/options.js';
import type { WarningKind } from '../../report/warning-kinds.js';

/** What the options say to do with a kind of warning. */
export function levelOf({ options, isReported }: Run, kind: WarningKind): WarningLevel {
  const isOfCount = kind === 'no-assertions' || kind === 'uncounted';
  const level = options[isOfCount ? 'noAssertions' : kind === 'never-run' ? 'neverRun' : kind];
  // Only our reporter shows warnings.
  return level === 'warn' && !isReported ? 'off' : level;
}
