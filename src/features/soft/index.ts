import type { Feature } from '../feature.js';

export const soft: Feature = {};
