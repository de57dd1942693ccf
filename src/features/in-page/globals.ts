/** Calls `listener` with a global, now or as soon as a script sets it. So the order of scripts does not matter. */
export function whenGlobal(name: string, listener: (value: unknown) => void): void {
  if (Object.hasOwn(globalThis, name)) return listener(Reflect.get(globalThis, name));
  Object.defineProperty(globalThis, name, {
    configurable: true,
    get: () => undefined,
    set(value: unknown) {
      Object.defineProperty(globalThis, name, {
        value,
        configurable: true,
        enumerable: true,
        writable: true,
      });
      listener(value);
    },
  });
}
