import { karmaPlugin } from './adapters/karma/karma-plugin.js';
import { browserRuns } from './setup-browsers.js';

/** The Karma plugin. It holds a framework, a middleware and a reporter, all named `mocha-lucid`. */
const plugin: Record<string, ['factory', Function]> = karmaPlugin(browserRuns);

export default plugin;
