import fs from 'node:fs';
import { expect } from 'chai';
import { findRuntime } from '../../scripts/runtimes.js';
import { hostProject, outcomes, PACKAGES } from './hosts.js';

const QUIET = { CI: 'true', HARDHAT_DISABLE_TELEMETRY: 'true', HARDHAT_DISABLE_TELEMETRY_PROMPT: 'true' };

/** Runs Hardhat with a home of its own, and adds the saved report to the result. */
async function hardhat(user, command, env) {
  fs.rmSync(user.path('run.json'), { force: true });
  const result = await user.run(command[0], command.slice(1), {
    ...QUIET,
    HOME: user.folder,
    LUCID_JSON: 'run.json',
    ...env,
  });
  expect(user.has('run.json'), result.stdout + result.stderr).to.equal(true);
  return { ...result, report: user.json('run.json') };
}

describe('Hardhat 2', () => {
  // Hardhat would download a compiler. The solc package has one.
  const CONFIG = `module.exports = require('./example.js');
    require('hardhat/config').subtask('compile:solidity:solc:get-build', async ({ solcVersion }) => ({
      compilerPath: require.resolve('solc/soljson.js'), isSolcJs: true, version: solcVersion, longVersion: solcVersion,
    }));`;
  const WRONG = `const { expect } = require('chai'); const { ethers } = require('hardhat');
    describe('wrong', () => {
      let vault; before(async () => { vault = await ethers.deployContract('Vault'); await vault.deposit(5); await vault.deposit(7); });
      it('reverts', async () => { await vault.deposit(0); });
      it('differs', async () => { expect(await vault.history()).to.deep.equal([5, 8n]); });
      it('is idle', () => {});
    });`;
  const OUTCOMES = ['passed 2', 'passed 1', 'failed 0', 'failed 1', 'failed 0'];
  const COMMAND = [process.execPath, `${PACKAGES}/hardhat/internal/cli/bootstrap.js`, 'test'];
  let user, serial;

  before(async () => {
    user = hostProject().copy('examples/hardhat2');
    user.write({
      'example.js': user.read('hardhat.config.js'),
      'hardhat.config.js': CONFIG,
      'test/wrong.js': WRONG,
    });
    serial = await hardhat(user, COMMAND);
  });

  it('counts, and takes our options', () => {
    expect([serial.code, ...outcomes(serial.report)]).to.deep.equal([3, ...OUTCOMES]);
  });

  it("shows a revert's reason and Solidity's frames, and none of the error's fields", () => {
    expect(serial.stdout)
      .to.match(/reverted with reason string 'nothing to deposit'\n\n +contracts\/Vault\.sol:19\n/)
      .and.match(/> 19 │.*\n +20 │/)
      .and.match(/at Vault\.check \(contracts\/Vault\.sol:19\)\n +at Vault\.deposit /);
  });

  it('diffs a Result as a list, in which 5n is no other number than 5', () => {
    expect(serial.stdout.match(/^ +[-+] +\d.*/gm).map((row) => row.replaceAll(' ', ''))).to.deep.equal([
      '-7n,',
      '+8n,',
    ]);
  });

  it('advises no command or flag of Mocha', () => {
    expect(serial.stdout).not.to.match(/npx mocha |-O /);
  });

  it('does the same in parallel', async () => {
    const { code, report } = await hardhat(user, [...COMMAND, '--parallel']);
    expect([code, ...outcomes(report)]).to.deep.equal([3, ...OUTCOMES]);
  });
});

describe('Hardhat 3', () => {
  for (const parallel of [false, true]) {
    it(`counts and explains, ${parallel ? 'in parallel' : 'serially'}`, async function () {
      const node = findRuntime('newest-node');
      if (!node) this.skip();
      const user = hostProject({
        'test/wrong.js': `import { expect } from 'chai';
          describe('wrong', () => { it('differs', () => { expect({ n: 1 }).to.eql({ n: 2 }); }); it('is idle', () => {}); });`,
      }).copy('examples/hardhat3');
      const config = user
        .read('hardhat.config.js')
        .replace('withLucid({', `$& parallel: ${parallel}, jobs: 2,`);
      user.write({ 'hardhat.config.js': config });
      fs.symlinkSync(`${PACKAGES}/hardhat3/node_modules`, user.path('node_modules'), 'junction');
      const cli = user.path('node_modules/hardhat/dist/src/cli.js');
      const { code, stdout, report } = await hardhat(user, [node, cli, 'test', 'mocha', '--no-compile']);
      expect([code, ...outcomes(report)]).to.deep.equal([1, 'passed 1', 'failed 1', 'failed 0']);
      expect(stdout).to.include('1 difference');
    });
  }
});
