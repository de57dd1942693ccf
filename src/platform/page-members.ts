/** The members of the DOM's prototypes as they were before the page's own code ran. */
const remembered = new Map<object, PropertyDescriptorMap>();

export function rememberMembers(types: { prototype: object }[]): void {
  for (const { prototype } of types) remembered.set(prototype, Object.getOwnPropertyDescriptors(prototype));
}

/** Finds a member on the most basic prototype that has it. That one is the DOM's, and the others override it. */
function memberOf(owner: object | null, name: string): PropertyDescriptor | undefined {
  if (owner === null || owner === Object.prototype) return undefined;
  const members = remembered.get(owner);
  return (
    memberOf(Reflect.getPrototypeOf(owner), name) ??
    (members ? members[name] : Reflect.getOwnPropertyDescriptor(owner, name))
  );
}

/** A view of a DOM object that has only the DOM's own members. It passes by a page's getters, overrides and spies. */
export const builtIn = <Target extends object>(target: Target): Target =>
  new Proxy({} as Target, {
    get(_view, name: string) {
      const member = memberOf(target, name) as { get?: Function; value?: unknown } | undefined;
      const value: unknown = member?.get ? Reflect.apply(member.get, target, []) : member?.value;
      return typeof value === 'function' ? (value.bind(target) as unknown) : value;
    },
  });
