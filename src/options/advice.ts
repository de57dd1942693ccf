import { processState } from '../platform/process-state.js';
import type { Options } from './options.js';

declare module '../platform/process-state.js' {
  interface ProcessState {
    /** True if the user cannot pass us `-O`: another tool runs Mocha, or another reporter reads that flag. */
    lacksFlags?: boolean;
  }
}

/** Spells an option for advice, in a form that this run's user can give. A variable works under every tool. */
export function spelled(name: keyof Options, value: string | number | boolean): string {
  if (!processState.lacksFlags) return `-O ${name}=${value}`;
  return `LUCID_${name.replace(/[A-Z]/g, '_$&').toUpperCase()}=${value}`;
}
