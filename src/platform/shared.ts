const SLOT = Symbol.for('mocha-lucid');

/**
 * State that outlives this module: `--watch` and TypeScript loaders can load the package twice in one process.
 * The key is a symbol, which `--check-leaks` does not see.
 */
export function shared<State>(name: string, create: () => State): State {
  const slots = ((globalThis as { [SLOT]?: Map<string, unknown> })[SLOT] ??= new Map());
  if (!slots.has(name)) slots.set(name, create());
  return slots.get(name) as State;
}
