import { shared } from '../platform/shared.js';

/** A type of the user's, from `addType`. */
export interface CustomType {
  name: string;
  bases: string[];
  identify(value: unknown): boolean;
  equal: ((actual: unknown, expected: unknown) => boolean) | undefined;
  print: ((value: unknown, printPart: (part: unknown) => string) => string) | undefined;
}

/** The newest comes first, and wins. */
export const customTypes = shared('custom types', (): CustomType[] => []);

export const customTypeOf = (value: unknown): CustomType | undefined =>
  customTypes.find((type) => type.identify(value));
