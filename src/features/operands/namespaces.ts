import { types } from '../../platform/builtins.js';
import { isComposite, peek } from '../../values/reading.js';

/** Whether a receiver is only a home for functions: a module, or `Math`. */
export function isNamespace(value: unknown, method: string): boolean {
  if (!isComposite(value) || types.isProxy(value) || !Object.hasOwn(value, method)) return false;
  const keys = Object.keys(value);
  const functions = keys.filter((key) => typeof peek(value, key) === 'function');
  return (
    types.isModuleNamespaceObject(value) || '__esModule' in value || 2 * functions.length > keys.length - 1
  );
}
