import fs from 'node:fs';
import { expect } from 'chai';
import { publint } from 'publint';
import { LUCID, project, ROOT, spec } from '../support/project.js';

const CONSUMER = `import { assert, expect, use, Assertion } from 'chai';
import Reporter from 'mocha-lucid';
import matchers, { addMatch, addType, highlight } from 'mocha-lucid/chai';
import { checkError, createCriteria, getMessage } from 'mocha-lucid/errors';
import { configure, mochaHooks } from 'mocha-lucid/hooks';
import { watchPage } from 'mocha-lucid/page';
import Mocha from 'mocha';
import moment from 'moment';
import type { Page } from 'playwright-core';
import type { Page as PuppeteerPage } from 'puppeteer-core';

use(matchers).use(highlight);
configure({ strict: true, view: 'dots' });
new Mocha({ reporter: 'mocha-lucid', rootHooks: mochaHooks });
new Mocha({ reporter: Reporter });
export const reporter: new (runner: Mocha.Runner) => unknown = Reporter;
expect.assertions(1);
expect.soft(1, 'a').to.equal(1).and.matchInlineSnapshot();
// @ts-expect-error
expect.soft(1).to.equall(1);
Assertion.expectAssertions(1);
expect(new Error()).to.be.same.error(TypeError, /a/).and.shallowDeepEqual({});
expect(moment()).is.sameOrBefore.moment(new Date(), 'second').and.betweenMoments(moment(), moment(), null, '[]');
expect(1).to.be.a.success.with.associatedValue.that.equals(1);
expect(1).to.be.a.deep.successWrapping(1).and.matchSnapshot('js');
assert.notSameError(1, createCriteria(Error, 'a'));
addType<Date>({ name: 'Day', identify: (value) => value instanceof Date, inspect: (day) => day.toISOString() });
addMatch<Date, string>({ leftType: 'Day', rightType: 'string', handler: (day, text) => [day.toISOString(), text] });
export const answers: [boolean, string] = [checkError(1, 'a'), getMessage(1)];
export const watch = (page: Page | PuppeteerPage): unknown => watchPage(page);
// @ts-expect-error
expect.assertions('2');
// @ts-expect-error
configure({ view: 'grid' });
`;

describe('the packed package', () => {
  let user, files, tarball;

  before(async () => {
    user = project({
      'consumer.ts': CONSUMER,
      'a.js': spec("it('x', () => { expect({ a: 1 }).to.eql({ a: 2 }); });"),
    });
    // npm would build again, while other tests use the build.
    const source = project().copy('dist', 'dist').copy('README.md', 'README.md').copy('LICENSE', 'LICENSE');
    source.write({
      'package.json': JSON.stringify({ ...JSON.parse(fs.readFileSync(`${ROOT}package.json`)), scripts: {} }),
    });
    const [packed] = JSON.parse((await source.run('npm', ['pack', '--json'])).stdout);
    tarball = source.path(packed.filename);
    files = packed.files.map(({ path }) => path);
    fs.mkdirSync(user.path('node_modules/mocha-lucid'), { recursive: true });
    await user.run('tar', ['-xzf', tarball, '-C', 'node_modules/mocha-lucid', '--strip-components=1']);
  });

  it('holds only code, types, the README and the licence', () => {
    expect(files.filter((file) => !/^dist\/.*\.(?:c?js|d\.c?ts)$/.test(file))).to.have.members([
      'LICENSE',
      'README.md',
      'package.json',
    ]);
  });

  it('satisfies publint', async () => {
    expect(
      (await publint({ pkgDir: user.path('node_modules/mocha-lucid'), pack: false })).messages,
    ).to.deep.equal([]);
  });

  it('satisfies arethetypeswrong', async () => {
    const { stdout, code } = await user.run(`${ROOT}node_modules/.bin/attw`, ['--format', 'ascii', tarball]);
    expect(code, stdout).to.equal(0);
  });

  it('loads from CommonJS', async () => {
    const script =
      "console.log(typeof require('mocha-lucid'), ['hooks', 'errors', 'chai', 'page', 'karma', 'web-test-runner', 'browser'].map((name) => Object.keys(require('mocha-lucid/' + name)).sort().join(' ')).join('\\n'))";
    expect((await user.node(['--input-type=commonjs', '-e', script])).stdout.split('\n')).to.deep.equal([
      'function attach configure countAssertion mochaHooks withLucid',
      'checkError compatibleConstructor compatibleInstance compatibleMessage createCriteria describeExpectedError getConstructorName getMessage',
      'addMatch addSerializer addType default highlight moments results sameError shallowDeepEqual snapshots',
      'collectFailureSnapshot ensureFailureSnapshot takeFailureSnapshot watchPage',
      'framework:mocha-lucid middleware:mocha-lucid reporter:mocha-lucid',
      'withLucid',
      'attach',
      '',
    ]);
  });

  it("has types that a consumer's tsc accepts", async () => {
    const flags = ['--noEmit', '--strict', '--module', 'nodenext', '--types', 'node', 'consumer.ts'];
    expect(await user.run(`${ROOT}node_modules/.bin/tsc`, flags)).to.include({ stdout: '', code: 0 });
  });

  it('loads nothing but counting for a run that passes', async () => {
    const quiet = project({
      'a.js': spec(`import { createRequire } from 'node:module';
      it('x', () => { expect(1).to.equal(1); });
      process.on('exit', () => console.error(Object.keys(createRequire(import.meta.url).cache).join('\\n')));`),
    });
    const { stderr } = await quiet.mocha([...LUCID, 'a.js']);
    expect(stderr)
      .to.include('chai-assertions-count')
      .and.not.match(
        /dist\/(?:explain|only-failed|outputs|read-report|soft|snapshots|stacks)|acorn|pretty-format|js-tokens|trace-mapping/,
      );
  });
});
