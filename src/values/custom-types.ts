import { processState } from '../platform/process-state.js';

declare module '../platform/process-state.js' {
  interface ProcessState {
    customTypes?: CustomType[];
  }
}

/** A type that the user registered with `addType`. */
export interface CustomType {
  name: string;
  bases: string[];
  identify(value: unknown): boolean;
  equal: ((actual: unknown, expected: unknown) => boolean) | undefined;
  print: ((value: unknown, printPart: (part: unknown) => string) => string) | undefined;
}

/** The registered types, newest first. The first type that identifies a value is used. */
export const customTypes = (processState.customTypes ??= []);

export const customTypeOf = (value: unknown): CustomType | undefined =>
  customTypes.find((type) => type.identify(value));
