export { settle } from './settle.js';
export { SnapshotUse } from './snapshot-use.js';
