import { expect } from 'chai';
import { reporterOptionsIn } from '../../build/options/reporter-options.js';
import { addConfiguration, resolveOptions } from '../../build/options/resolve.js';

const resolve = (reporterOptions, env = {}, isOurReporter = true) =>
  resolveOptions({ reporterOptions, env, isOurReporter, quiet: true });

describe('resolving options', () => {
  it('takes any spelling of a name and of a boolean', () => {
    expect(
      resolve({ 'include-passed': 'YES', browserDirectory: '0' }, { LUCID_CHECK_SOURCE_FILE: 'True' }),
    ).to.include({ includePassed: true, browserDirectory: false, checkSourceFile: true });
  });

  it('takes text, a list or an object, with spaces and quotes', () => {
    for (const given of [
      'junit=a b.xml, strict,',
      [' junit = "a b.xml"', 'strict=on'],
      [{ junit: 'a b.xml' }, 'strict'],
    ])
      expect(resolve(given)).to.include({ junit: 'a b.xml', strict: true });
    const mochaOptions = { 'reporterOptions.junit': 'a.xml', reporterOption: undefined, reporter: 'x' };
    expect(reporterOptionsIn(mochaOptions)).to.deep.equal({ junit: 'a.xml' });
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
