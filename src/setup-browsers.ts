import { Run } from './adapters/mocha/run.js';
import { FileAccess } from './features/browsers/file-access.js';
import { Pages, standInRunner } from './features/browsers/pages.js';
import { answering } from './features/browsers/questions.js';
import { captures } from './features/captures/index.js';
import type { Feature } from './features/feature.js';
import { Reporting } from './features/reporting/index.js';
import { snapshots } from './features/snapshots/index.js';
import { resolvedPlace } from './features/snapshots/place.js';
import { timing } from './features/timing/index.js';
import { resolveOptions } from './options/resolve.js';
import { emptyRunCaches, processState } from './platform/process-state.js';
import { setupError } from './platform/safe-reads.js';
import type { BrowserRuns, Project } from './report/browser-runs.js';

/** The features that have work to do in Node during a browser run. setup-page.ts lists those of the page. */
const FEATURES: Feature[] = [timing, snapshots, captures];

/** These choose tests in ways that a page does not know. To ignore one would run other tests than were asked for. */
const NODE_ONLY = ['onlyFailed', 'rerun', 'seed', 'shard', 'timings'] as const;

/** Builds the half of a browser run that stays in Node, for the adapter of a runner. */
export function browserRuns(project: Project): BrowserRuns {
  const { isReported, color } = project;
  // Under another reporter, annotations are made only on request.
  const lucidOptions = isReported ? project.options : { github: false, ...project.options };
  // `watch` keeps the report from answering for how the process ends, which is the runner's business.
  const given = { lucidOptions, lucidReporter: isReported, color, watch: true };
  const options = resolveOptions({ reporterOptions: lucidOptions, isOurReporter: true, quiet: true });
  for (const name of NODE_ONLY)
    if (options[name]) throw setupError(`the option ${name} does not work in a browser`);
  if (options.order === 'random') throw setupError('the option order=random does not work in a browser');
  processState.servedFolder = project.root;
  const resolve = (title: string): string => resolvedPlace(options.pathResolver ?? (() => ''), title);
  // A page may ask before its run starts. Each run forgets what the last one allowed.
  let answer = answering(project, options, new FileAccess(project.root), resolve);

  return {
    answer: (question, args, spec) => answer(question, args, spec),
    start(plan) {
      emptyRunCaches();
      const access = new FileAccess(project.root);
      answer = answering(project, options, access, resolve);
      const run = new Run(standInRunner(), { ...given, files: plan.specs });
      for (const feature of FEATURES) feature.inReporter?.(run);
      const reporting = new Reporting(run, isReported);
      for (const feature of FEATURES) feature.inMain?.(run);
      return new Pages(run, plan, access, () => reporting.close(0));
    },
  };
}
