type Swap = [holder: object, key: string, value: unknown];

/** Runs `action` with other values in some fields, and puts each back exactly. If one is locked, none is swapped. */
export function whileSwapped<Result>(swaps: Swap[], action: () => Result): Result {
  const fields = swaps.map(([holder, key]) => Object.getOwnPropertyDescriptor(holder, key));
  if (!fields.every((field) => field?.writable)) return action();
  for (const [holder, key, value] of swaps) Reflect.defineProperty(holder, key, { value });
  try {
    return action();
  } finally {
    swaps.forEach(([holder, key], at) => Reflect.defineProperty(holder, key, fields[at] ?? {}));
  }
}
