// The part of this feature that a passing run does not load.
export { Origins } from '../../adapters/node/origins.js';
export { holdersText } from './holders.js';
export { originBlocks, diagnoseTimeout, endedBlock } from './timeout-report.js';
