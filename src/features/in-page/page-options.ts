import { ask } from '../../platform/browser/connection.js';
import type { PageSettings } from '../../platform/page-protocol.js';

/** The options of a page. Those that hold the user's code stay in Node, and are called there. */
export function pageOptions({ options }: PageSettings): Record<string, unknown> {
  const format = { deserialize: (content: string) => ask('deserialize', content), serialize: () => '' };
  return {
    ...options,
    pathResolver: options['pathResolver'] && ((_base: string, title: string) => ask('snapshotPath', title)),
    snapshotFormat: options['snapshotFormat'] === true ? format : options['snapshotFormat'],
  };
}
