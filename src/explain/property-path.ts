import { read } from '../values/reading.js';

export interface Trail {
  steps: PropertyKey[];
  /** How many of the steps exist, and the value after the last of those. */
  reached: number;
  value: unknown;
}

/** Splits a Chai property path such as `a.b[1]` into keys. A backslash escapes a dot or a bracket. */
function stepsIn(path: string): PropertyKey[] {
  return Array.from(path.matchAll(/\[(\d+)\]|(?:\\[.[\]]|[^.[]|\[(?!\d+\]))+/g), ([name, index]) =>
    index === undefined ? name.replace(/\\([.[\]])/g, '$1') : Number(index),
  );
}

/** Follows a name as Chai's `property` does under its `nested` and `own` flags. */
export function follow(subject: unknown, name: PropertyKey, flags: Readonly<Record<string, unknown>>): Trail {
  const steps = flags['nested'] ? stepsIn(String(name)) : [name];
  let value = subject;
  for (const [reached, key] of steps.entries()) {
    const holder = Object(value) as object;
    const isThere =
      value !== null && value !== undefined && (flags['own'] ? Object.hasOwn(holder, key) : key in holder);
    if (!isThere) return { steps, reached, value };
    value = read(holder, key);
  }
  return { steps, reached: steps.length, value };
}
