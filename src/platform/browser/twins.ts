// The build puts each file of this folder in the place of its namesake one folder up. Here the type checker holds each
// to the exports of the file that it replaces.

/** The public members. A class with private fields matches only itself. */
type Surface<Module> = {
  [Name in keyof Module]: Name extends 'AsyncContext'
    ? Module[Name] extends { prototype: infer Instance }
      ? { prototype: Pick<Instance, keyof Instance> }
      : never
    : Module[Name] extends string
      ? string
      : Module[Name] extends symbol
        ? symbol
        : Module[Name];
};

type Twin<Real, Page extends Surface<Real>> = Page;

export type Twins = [
  Twin<typeof import('../async-context.js'), typeof import('./async-context.js')>,
  Twin<typeof import('../async-resources.js'), typeof import('./async-resources.js')>,
  Twin<typeof import('../builtins.js'), typeof import('./builtins.js')>,
  Twin<typeof import('../ci.js'), typeof import('./ci.js')>,
  Twin<typeof import('../engine-frames.js'), typeof import('./engine-frames.js')>,
  Twin<typeof import('../files.js'), typeof import('./files.js')>,
  Twin<typeof import('../host.js'), typeof import('./host.js')>,
  Twin<typeof import('../modules.js'), typeof import('./modules.js')>,
  Twin<typeof import('../paths.js'), typeof import('./paths.js')>,
  Twin<typeof import('../process-end.js'), typeof import('./process-end.js')>,
  Twin<typeof import('../scripts.js'), typeof import('./scripts.js')>,
  Twin<typeof import('../stack-text.js'), typeof import('./stack-text.js')>,
  Twin<typeof import('../stubs.js'), typeof import('./stubs.js')>,
];
