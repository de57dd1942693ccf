import type { Feature } from '../feature.js';

export const timing: Feature = {};
