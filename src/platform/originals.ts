// These are taken at load, since a test may replace them or count their calls.
export const { apply, construct, defineProperty, deleteProperty, getOwnPropertyDescriptor } = Reflect;
export const Weak = WeakRef;

export type Holder = Record<PropertyKey, unknown>;

/** A set of words that is read with `set[word]`, and so calls no method that a test could have replaced. */
export function setOf(words: string): Record<string, true | undefined> {
  const set = Object.create(null) as Record<string, true>;
  for (const word of words.split(/\s+/)) set[word] = true;
  return set;
}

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
      value: getOwnPropertyDescriptor(holder, key)?.value as unknown,
    }))
    .filter(({ value }) => typeof value === 'function');
}

/** The functions of the language that our code and our libraries call all the time. */
export function builtInFunctions(): Original[] {
  const prototypes = [Array, String, RegExp, Map, Set, WeakMap, WeakSet].map(
    (each): object => each.prototype,
  );
  return [...prototypes, Object, Reflect, Math, JSON].flatMap((holder) => functionsOf(holder));
}

/**
 * Gives a member a value, and returns the function that puts it back exactly: as a getter, read-only, or missing.
 * It calls no setter. A frozen member stays as it is.
 */
export function swap(holder: object, key: PropertyKey, value: unknown): () => void {
  const before = getOwnPropertyDescriptor(holder, key);
  if (before?.writable) {
    (holder as Holder)[key] = value;
    return () => void ((holder as Holder)[key] = before.value);
  }
  defineProperty(holder, key, { value, writable: true, configurable: true });
  return () => void (before ? defineProperty(holder, key, before) : deleteProperty(holder, key));
}

/** Runs `action` with another value in a member. */
export function whileSwapped<Result>(
  holder: object,
  key: string,
  value: unknown,
  action: () => Result,
): Result {
  const undo = swap(holder, key, value);
  try {
    return action();
  } finally {
    undo();
  }
}

/**
 * Compiles a test of whether all the originals are in place. It runs four times for each test, and V8 reads a
 * property whose name is written in the code twenty times as fast as one whose name is in a variable.
 */
export function compileIntactTest(list: Original[]): () => boolean {
  const holders = [...new Set(list.map(({ holder }) => holder))];
  const names = [...holders.map((_, at) => `holder${at}`), ...list.map((_, at) => `value${at}`)];
  const terms = list.map(
    ({ holder, key }, at) => `holder${holders.indexOf(holder)}[${JSON.stringify(key)}] === value${at}`,
  );
  try {
    // oxlint-disable-next-line no-implied-eval
    const create = new Function(names.join(), `return () => ${terms.join(' && ')}`);
    return create(...holders, ...list.map(({ value }) => value)) as () => boolean;
  } catch {
    // Node or a page can forbid code from strings. Then `restoring` looks at each original.
    return () => false;
  }
}

/** Puts the originals back while `action` runs. It uses no array method, since that may be a stub. */
export function restoring<Result>(list: Original[], action: () => Result): Result {
  const undos: (() => void)[] = [];
  try {
    for (let index = 0; index < list.length; index++) {
      const { holder, key, value } = list[index] as Original;
      if (holder[key] !== value) undos[undos.length] = swap(holder, key, value);
    }
    return action();
  } finally {
    for (let index = 0; index < undos.length; index++) undos[index]?.();
  }
}

/** Sends the calls of a method through `around`. A proxy keeps the method's name, length and fields. */
export function wrapMethod(
  holder: unknown,
  key: string,
  around: (method: Function, receiver: unknown, args: unknown[]) => unknown,
): void {
  const method = (holder as Holder | undefined)?.[key];
  if (typeof method === 'function') Reflect.set(holder as object, key, new Proxy(method, { apply: around }));
}
