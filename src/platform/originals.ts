export type Holder = Record<string, unknown>;

export interface Original {
  holder: Holder;
  key: string;
  value: unknown;
}

/** Reads descriptors, since a getter may load a module or print a warning. */
export function functionsOf(holder: object, pattern = /./): Original[] {
  return Object.getOwnPropertyNames(holder)
    .filter((key) => pattern.test(key))
    .map((key) => ({
      holder: holder as Holder,
      key,
      value: Object.getOwnPropertyDescriptor(holder, key)?.value as unknown,
    }))
    .filter(({ value }) => typeof value === 'function');
}

/** Puts the originals back while `action` runs. It uses no array method, since that may be a stub. */
export function restoring<Result>(list: Original[], action: () => Result): Result {
  let stubs: Original[] | undefined;
  for (let index = 0; index < list.length; index++) {
    const { holder, key, value } = list[index] as Original;
    if (holder[key] === value) continue;
    (stubs ??= [])[stubs.length] = { holder, key, value: holder[key] };
    Reflect.set(holder, key, value);
  }
  if (!stubs) return action();
  try {
    return action();
  } finally {
    for (const { holder, key, value } of stubs) Reflect.set(holder, key, value);
  }
}
