import { bundleFile, isQuestion, replyTo, type Request } from '../../platform/page-requests.js';
import { join } from '../../platform/paths.js';
import { setupError } from '../../platform/safe-reads.js';
import type { BrowserRuns, Project } from '../../report/browser-runs.js';
import type { Config, Emitter, File, Injector } from './karma-internals.js';
import { followRuns, printLogs, type FormatError } from './karma-runs.js';
import { formattedPlace, servedAt } from './karma-scripts.js';

const NAME = 'mocha-lucid';

/** What the framework has set up. Asking Karma for it would bury an error in our options under errors of Karma's. */
const started = new WeakMap<Config, { runs: BrowserRuns; errors: { format: FormatError } }>();

interface Response {
  writeHead(status: number): { end(text: string): void };
}

/** Our options, from the settings of the plugins that we replace and, above them, from `lucid`. */
function optionsIn({ lucid, snapshot, failureSnapshots, client }: Config): Record<string, unknown> {
  if (typeof (lucid ?? {}) !== 'object') throw setupError("Karma's setting lucid takes an object of options");
  const { update, prune, format, checkSourceFile, pathResolver } = snapshot ?? {};
  return {
    // karma-snapshot takes any truthy value, as in `update: process.env.UPDATE`.
    ...(snapshot && { update: !!update, prune: !!prune, checkSourceFile: !!checkSourceFile }),
    snapshotFormat: format,
    pathResolver,
    ...((failureSnapshots ?? client.failureSnapshots) && { captures: true }),
    ...failureSnapshots,
    ...client.failureSnapshots,
    ...lucid,
  };
}

/** Karma gives a factory the services that `$inject` names. */
const factory = (names: string[], create: Function): ['factory', Function] => [
  'factory',
  Object.assign(create, { $inject: names }),
];

export function karmaPlugin(
  connect: (project: Project) => BrowserRuns,
): Record<string, ['factory', Function]> {
  return {
    [`framework:${NAME}`]: factory(
      ['config', 'emitter', 'injector'],
      (config: Config, emitter: Emitter, injector: Injector) => {
        let files: File[] = [];
        emitter.on('file_list_modified', ({ served }: { served: File[] }) => (files = served));
        const runs = connect({
          root: config.basePath,
          options: optionsIn(config),
          isReported: config.reporters.includes(NAME),
          color: config.colors ? undefined : false,
          served: (path) => servedAt(path, files, config, injector),
          serves: (file) => files.some(({ originalPath }) => join(originalPath) === file),
          mapPlace: (place) => formattedPlace(place, started.get(config)?.errors.format ?? String),
          bundles: () => files.map(({ content }) => (typeof content === 'string' ? content : '')),
        });
        config.files.unshift({ pattern: bundleFile('karma'), included: true, served: true, watched: false });
        config.beforeMiddleware = [NAME, ...(config.beforeMiddleware ?? [])];
        started.set(config, { runs, errors: followRuns(config, emitter, runs) });
      },
    ),

    [`middleware:${NAME}`]: factory(
      ['config'],
      (config: Config) => (request: Request, response: Response, next: () => void) => {
        const runs = started.get(config)?.runs;
        if (!runs || !isQuestion(request)) return next();
        void replyTo(request, config, (question, args) => runs.answer(question, args)).then(
          ({ status, body }) => response.writeHead(status).end(body),
        );
      },
    ),

    // The framework hears of the run, since snapshots and captures work under other reporters too.
    [`reporter:${NAME}`]: factory(
      ['config', 'emitter', 'formatError'],
      (config: Config, emitter: Emitter, format: FormatError) => {
        if (!config.frameworks.includes(NAME)) throw setupError(`add '${NAME}' to Karma's frameworks too`);
        Object.assign(started.get(config)?.errors ?? {}, { format });
        if (!config.reporters.some((name) => /^(?:dots|progress)$/.test(name))) printLogs(config, emitter);
        return { adapters: [] };
      },
    ),
  };
}
