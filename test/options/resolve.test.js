import { expect } from 'chai';
import { addConfiguration, resolveOptions } from '../../build/options/resolve.js';

const resolve = (reporterOptions, env = {}, isOurReporter = true) =>
  resolveOptions({ reporterOptions, env, isOurReporter, quiet: true });

describe('resolving options', () => {
  it('takes any spelling of a name and of a boolean', () => {
    expect(
      resolve({ 'include-passed': 'YES', browserDirectory: '0' }, { LUCID_CHECK_SOURCE_FILE: 'True' }),
    ).to.include({ includePassed: true, browserDirectory: false, checkSourceFile: true });
  });

  it('lets a level stand against strict', () => {
    expect(resolve({ strict: true, late: 'warn' })).to.include({
      dangling: 'fail',
      late: 'warn',
      flaky: 'warn',
    });
  });

  it("leaves another reporter's options, and another tool's variables, alone", () => {
    expect(resolve({ maxDiffSize: 'theirs', strict: true }, { UPDATE: 'weekly' }, false)).to.include({
      maxDiffSize: 8192,
      strict: true,
      update: false,
    });
  });

  for (const [name, value, takes] of [
    ['strict', 'maybe', 'true or false'],
    ['junit', true, 'a path'],
    ['snapshotNamePadding', '-1', 'a whole number up to 20'],
    ['pathResolver', 'a.js', 'a function, through configure()'],
    ['snapshotFormat', {}, 'md, indented-md, snap or { serialize, deserialize }'],
    ['hideFunctionsFrom', [1], 'file names'],
  ]) {
    it(`refuses a wrong ${name}`, () =>
      expect(() => resolve({ [name]: value })).to.throw(`the option ${name} takes ${takes}`));
  }

  it('refuses to configure without an object', () =>
    expect(() => addConfiguration('strict')).to.throw('takes an object'));
});
