import { expect } from 'chai';
import { framesOf, siteAt } from '../../build/stacks/frames.js';
import { endsWithoutCall, findUncalled } from '../../build/syntax/uncalled.js';
import { project } from '../support/project.js';

describe('frames', () => {
  const placesOf = (stack) =>
    framesOf({ stack }).map(({ file, line, origin }) => `${origin} ${file}:${line}`);

  it("are classed under Yarn Plug'n'Play", () => {
    const files = {
      '/p/.yarn/cache/chai-npm-6.0.0-ab.zip/node_modules/chai/index.js': 'runner',
      '/p/.yarn/__virtual__/x-virtual-1/0/cache/x-npm-1.zip/node_modules/x/index.js': 'package',
      '/p/.pnp.cjs': 'runner',
      '/p/.pnp.loader.mjs': 'runner',
    };
    for (const [file, origin] of Object.entries(files))
      expect(placesOf(`\n    at f (${file}:1:2)`)).to.deep.equal([`${origin} ${file}:1`]);
    expect(placesOf('\n    at /p/.yarn/__virtual__/w-virtual-1/1/packages/w/a.js:3:1')).to.deep.equal([
      'user /p/packages/w/a.js:3',
    ]);
  });

  it('are read through colour codes', () => {
    expect(
      placesOf('E\n\x1B[90m    at f (\x1B[39m/p/\x1B[4ma.js\x1B[24m:3:1\x1B[90m)\x1B[39m'),
    ).to.deep.equal(['user /p/a.js:3']);
  });

  it('are read from a stack that is a list of call sites, and from no other list', () => {
    const { prepareStackTrace } = Error;
    Error.prepareStackTrace = (_error, sites) => sites;
    const { stack } = new Error('here');
    Error.prepareStackTrace = prepareStackTrace;
    expect(placesOf(stack)[0]).to.match(/^user .*reading\.test\.js:\d+$/);
    expect([[Object.create(null)], 7, undefined].flatMap(placesOf)).to.deep.equal([]);
  });
});

describe('a chain in the source', () => {
  /** For each file: a chain that checks nothing, and one that calls its matcher. */
  const CHAINS = {
    'optional.js': ['expect(a?.b)?.to.be;', '(expect(a)?.to).equal?.(f());'],
    'non-null.ts': ['expect!(a!)!.to;', 'expect(a)!.to!.equal(f());'],
    'casts.ts': ['(expect<T>(<T>a) as X).to;', '(<X>(expect(a).to satisfies Y) as any).equal(f());'],
    'decorated.ts': ['class A { @b() c(@d e: 1) { expect(e); } }', 'enum E { a = expect(1).to.equal(f()) }'],
    'markup.jsx': ['expect(<a b={1} />).to;', 'expect(<>a</>).to.equal(<b />);'],
    'markup.tsx': ['expect(<a /> as B).to;', 'expect(<a />)!.to.equal(f<B>());'],
    'compiled.cjs': ['(0, chai_1.expect)(a).to;', '(0, chai_1.expect)(a).to.equal(f()); return;'],
    'template.js': ['it(`${a}`, () => { expect(a); });', 'chai.expect(a).to[name](f());'],
  };
  const files = Object.entries(CHAINS).map(([name, lines]) => [name, lines.join('\n')]);
  const { path } = project({ ...Object.fromEntries(files), 'broken.js': 'expect(a).to.equal(f()) ->' });
  const siteIn = (name, line, text) => siteAt({ file: path(name), line, column: text.indexOf('expect') + 1 });

  for (const [name, lines] of Object.entries(CHAINS)) {
    it(`is followed in ${name}`, () => {
      const sites = lines.map((text, index) => siteIn(name, index + 1, text));
      expect(sites.map(endsWithoutCall)).to.deep.equal([true, false]);
      expect(findUncalled({ file: path(name), title: '', body: lines.join('\n') }, () => true)).to.deep.equal(
        [sites[0]],
      );
    });
  }

  it('is not found by a search if it is stored or returned', () => {
    const body = 'const a = expect(1), b = list.map((each) => expect(each)); check(expect(2));';
    expect(
      findUncalled({ file: project({ 'a.js': body }).path('a.js'), title: '', body }, () => true),
    ).to.deep.equal([]);
  });

  it('is not said to dangle in a file that does not parse, or is missing', () => {
    expect(
      ['broken.js', 'missing.js'].map((name) => endsWithoutCall(siteIn(name, 1, 'expect'))),
    ).to.deep.equal([false, false]);
  });
});
