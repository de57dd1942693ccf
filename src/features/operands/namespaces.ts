import { types } from '../../platform/builtins.js';
import { hasTraps } from '../../values/inert.js';
import { isComposite, peek } from '../../values/reading.js';

/** Whether a method's receiver only groups functions, as a module or `Math` does. Its value is not worth showing. */
export function isNamespace(value: unknown, method: string): boolean {
  if (!isComposite(value) || hasTraps(value) || !Object.hasOwn(value, method)) return false;
  const keys = Object.keys(value);
  const functions = keys.filter((key) => typeof peek(value, key) === 'function');
  // The functions of a built-in such as `Math` are not enumerable, so it has no keys, and counts too.
  const isMostlyFunctions = functions.length >= keys.length / 2;
  return types.isModuleNamespaceObject(value) || '__esModule' in value || isMostlyFunctions;
}
