import { execFileSync } from 'node:child_process';
import { expect } from 'chai';

const STUBS = new URL('../../build/platform/stubs.js', import.meta.url);

/** Prints, for each of three stubs, whether it is gone inside `withoutStubs` and back after it. */
const SCRIPT = `
  import path from 'node:path';
  import { withoutStubs } from ${JSON.stringify(STUBS)};
  for (const [holder, key] of [[Array.prototype, 'at'], [path, 'join'], [JSON, 'stringify']]) {
    const [original, stub] = [holder[key], () => {}];
    holder[key] = stub;
    const seen = [withoutStubs(() => holder[key]) === original, holder[key] === stub];
    holder[key] = original;
    console.log(String(seen));
  }`;

describe('withoutStubs', () => {
  for (const flags of [[], ['--disallow-code-generation-from-strings']]) {
    it(`lifts a stub for the action alone, under ${['node', ...flags].join(' ')}`, () => {
      const output = execFileSync(process.execPath, [...flags, '--input-type=module', '-e', SCRIPT]);
      expect(String(output)).to.equal('true,true\n'.repeat(3));
    });
  }
});
