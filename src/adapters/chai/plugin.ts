/** The parts of Chai's plugin interface that the matchers use, as they are in versions 4, 5 and 6. */
export interface Assertion {
  /** `diff` is the expected value, the actual value, and whether reporters should compare them. */
  assert(holds: boolean, message: string, negated: string, ...diff: unknown[]): void;
}

export type Method = (this: Assertion, ...args: unknown[]) => unknown;

export interface Utils {
  flag(assertion: object, name: string, value?: unknown): unknown;
}

export interface ChaiStatic {
  Assertion: {
    new (subject: unknown, message?: unknown, topFrame?: unknown, keepTopFrame?: boolean): Assertion;
    prototype: Assertion;
    addMethod(name: string, method: Method): void;
    addProperty(name: string, getter: Method): void;
    overwriteProperty(name: string, create: (original: Method) => Method): void;
  };
  AssertionError: new (message: string, fields?: object, topFrame?: unknown) => Error;
  assert: Record<string, unknown>;
  expect: Record<string, unknown>;
}

/** What `chai.use` takes. */
export type Plugin = (chai: object, utils: object) => void;

export function plugin(define: (chai: ChaiStatic, utils: Utils) => void): Plugin {
  // `chai.use` skips a plugin that it has seen, but it does not see those that our default export applies.
  const used = new WeakSet<object>();
  return (chai, utils) => {
    const { Assertion } = chai as ChaiStatic;
    if (used.has(Assertion)) return;
    used.add(Assertion);
    define(chai as ChaiStatic, utils as Utils);
  };
}

/** Adds `assert[name](subject, ...args, message?)` for a chain such as `not.same.error`, which takes `arity` arguments. */
export function addAssertForm(chai: ChaiStatic, name: string, chain: string, arity: number): void {
  const links = chain.split('.');
  function form(subject: unknown, ...args: unknown[]): void {
    let holder: unknown;
    let link: unknown = new chai.Assertion(subject, args[arity], chai.assert[name], true);
    for (const key of links) [holder, link] = [link, (link as Record<string, unknown>)[key]];
    if (arity > 0) Reflect.apply(link as Method, holder, args.slice(0, arity));
  }
  // chai-as-promised finds the message argument by the function's length.
  chai.assert[name] = Object.defineProperty(form, 'length', { value: arity + 2 });
}

/** Adds the form and its negation: `sameError` and `notSameError`. */
export function addAssertForms(chai: ChaiStatic, name: string, chain: string, arity: number): void {
  addAssertForm(chai, name, chain, arity);
  addAssertForm(chai, `not${name.charAt(0).toUpperCase()}${name.slice(1)}`, `not.${chain}`, arity);
}

/** Takes a matcher's last argument as Chai's custom message. */
export function useMessage(assertion: Assertion, utils: Utils, message: unknown): void {
  if (message) utils.flag(assertion, 'message', message);
}
