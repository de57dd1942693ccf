/** Whether any code has loaded one of Node's modules. Node keeps this list, but does not document it. */
export function hasLoadedBuiltin(name: string): boolean {
  const loaded: unknown = Reflect.get(process, 'moduleLoadList');
  return !Array.isArray(loaded) || loaded.includes(`NativeModule ${name}`);
}
