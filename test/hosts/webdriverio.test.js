import { expect } from 'chai';
import { hostProject, outcomes, PACKAGES } from './hosts.js';

const SPECS = {
  'specs/a.js': `import * as chai from 'chai';
    describe('a', () => {
      it('passes', () => { chai.expect(globalThis.hasUsersHook).to.equal(true); });
      it('differs', () => { chai.expect({ n: 1 }).to.eql({ n: 2 }); });
      it('is idle', () => {});
    });`,
  'specs/b.js':
    "describe('b', () => { it('uses the global expect', () => { expect(1).toBe(1); expect([]).not.toContain(1); }); });",
  'broken.js':
    "describe('c', () => { it('passes', () => { expect(1).toBe(1); }); });\nthrow new Error('cannot load');",
};

/** Runs the example's configuration on WebdriverIO's stub of a protocol. With no browser named, nothing is downloaded. */
async function wdio(settings, env) {
  const user = hostProject(SPECS)
    .copy('examples/webdriverio')
    .write({
      'stub.conf.js': `import { config as example } from './wdio.conf.js';
      export const config = {
        ...example, automationProtocol: './protocol-stub.js', autoXvfb: false,
        capabilities: [{ platformName: 'none' }], ${settings}
      };`,
    });
  const result = await user.node([`${PACKAGES}/@wdio/cli/bin/wdio.js`, 'run', 'stub.conf.js'], {
    LUCID_JSON: 'run.json',
    ...env,
  });
  expect(user.has('run.json'), result.stdout + result.stderr).to.equal(true);
  return { ...result, user, report: user.json('run.json') };
}

describe('WebdriverIO', () => {
  it('gives one report for workers that run side by side', async () => {
    const { code, stdout, stderr, report, user } = await wdio(
      `specs: ['specs/*.js'], maxInstances: 2, mochaOpts: { rootHooks: { beforeAll() { globalThis.hasUsersHook = true; } } }`,
      // Only this test measures the coverage of the service.
      { LUCID_STRICT: '0', LUCID_JUNIT: 'junit.xml', NODE_V8_COVERAGE: process.env.NODE_V8_COVERAGE },
    );
    expect([code, ...outcomes(report)]).to.deep.equal([1, 'passed 1', 'failed 1', 'passed 0', 'passed 2']);
    expect(user.read('junit.xml')).to.include('tests="4" failures="1"');
    expect(stdout)
      .to.include('1 difference')
      .and.match(/specs\/a\.js:5 +a › is idle/);
    expect((stdout + stderr).match(/⚠ no-assertions/g)).to.have.lengthOf(1);
  });

  it('is not green when one of the workers that run in turn fails outside its tests', async () => {
    const { code, report } = await wdio(`specs: ['specs/b.js', 'broken.js'], maxInstances: 1`);
    expect([code, ...outcomes(report)]).to.deep.equal([1, 'passed 2', 'passed 1']);
    expect(report.incomplete).to.match(/broken\.js/);
  });
});
