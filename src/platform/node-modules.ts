/** Node keeps this list of the modules that it has loaded, but does not document it. */
const loaded: unknown = Reflect.get(process, 'moduleLoadList');

/** For each module, the part of the list that is known to lack it. Each test and hook asks again. */
const searched: Record<string, number> = {};

/** Whether any code has loaded one of Node's modules. */
export function hasLoadedBuiltin(name: string): boolean {
  if (!Array.isArray(loaded) || loaded.includes(`NativeModule ${name}`, searched[name])) return true;
  searched[name] = loaded.length;
  return false;
}
