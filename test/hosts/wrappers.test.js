import { expect } from 'chai';
import { LUCID } from '../support/project.js';
import { hostProject, outcomes, PACKAGES } from './hosts.js';

const SPEC = `const { expect } = require('chai');
  it('passes', () => { expect(1).to.equal(1); });
  it('differs', () => { expect('a'.repeat(9000).split('')).to.eql('b'.repeat(9000).split('')); });`;

const TOOLS = {
  'grunt-mocha-test': {
    args: ['grunt/bin/grunt', 'mochaTest'],
    files: {
      'Gruntfile.js': `const { withLucid } = require('mocha-lucid/hooks');
        module.exports = (grunt) => {
          grunt.loadTasks(require('node:path').dirname(require.resolve('grunt-mocha-test/tasks/mocha-test.js')));
          grunt.initConfig({ mochaTest: { all: { options: withLucid(), src: ['a.js'] } } });
        };`,
    },
    advice: 'LUCID_MAX_DIFF_SIZE=0',
  },
  mochapack: {
    args: ['mochapack/bin/mochapack', ...LUCID, 'a.js'],
    files: {
      'webpack.config.js':
        "module.exports = { mode: 'development', target: 'node', externals: { chai: 'commonjs chai' } };",
    },
    advice: 'LUCID_MAX_DIFF_SIZE=0',
  },
  'ts-mocha': {
    args: ['ts-mocha/bin/ts-mocha', ...LUCID, 'a.ts'],
    files: { 'a.ts': `${SPEC} export type Typed = number;`, 'tsconfig.json': '{}' },
    advice: '-O maxDiffSize=0',
  },
};

describe('tools that wrap Mocha', () => {
  for (const [
    name,
    {
      args: [bin, ...args],
      files,
      advice,
    },
  ] of Object.entries(TOOLS)) {
    it(`${name} counts, explains, and advises what its user can type`, async () => {
      const user = hostProject({ 'package.json': '{}', 'a.js': SPEC, ...files });
      const { code, stdout, stderr } = await user.node([`${PACKAGES}/${bin}`, ...args], {
        LUCID_JSON: 'run.json',
      });
      expect(stdout, stderr).to.include(advice);
      expect(outcomes(user.json('run.json'))).to.deep.equal(['passed 1', 'failed 1']);
      expect(code).to.be.above(0);
    });
  }
});
