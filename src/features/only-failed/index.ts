import type { Feature } from '../feature.js';

export const onlyFailed: Feature = {};
