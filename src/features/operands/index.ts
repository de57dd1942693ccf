import type { Feature } from '../feature.js';

export const operands: Feature = {};
