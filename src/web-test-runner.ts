import { extendConfig } from './adapters/web-test-runner/config.js';
import type { Options } from './options/options.js';
import { isObject, setupError } from './platform/safe-reads.js';
import { browserRuns } from './setup-browsers.js';

/** Returns a configuration of Web Test Runner with mocha-lucid added. */
export function withLucid<Config extends object>(config: Config, options: Partial<Options> = {}): Config {
  if (!isObject(config) || typeof config === 'function' || 'then' in config || !isObject(options))
    throw setupError("withLucid() takes Web Test Runner's configuration and our options, both as objects");
  return { ...config, ...extendConfig(config, options, browserRuns) };
}
