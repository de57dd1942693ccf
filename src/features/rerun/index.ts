import type { Feature } from '../feature.js';

export const rerun: Feature = {};
