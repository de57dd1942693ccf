import { setupError } from '../../platform/safe-reads.js';
import type { Config } from './karma-internals.js';

/** Our options, from the settings of the plugins that we replace and, above them, from `lucid`. */
export function optionsIn({ lucid, snapshot, failureSnapshots, client }: Config): Record<string, unknown> {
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
