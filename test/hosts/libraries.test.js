import fs from 'node:fs';
import { expect } from 'chai';
import { ROOT } from '../support/project.js';
import { hostProject, outcomes } from './hosts.js';

const manual = fs.readFileSync(`${ROOT}docs/compatibility.md`, 'utf8');
const RECIPES = Object.fromEntries(
  Array.from(manual.matchAll(/^```mjs\n\/\/ (\S+)\n([^]*?)^```/gm), ([, name, text]) => [name, text]),
);

const SPEC = `import 'should'; import old from 'expect.js'; import { expect } from 'expect';
  it('should passes', () => { (1).should.equal(1); (1).should.not.equal(2); });
  it('should fails', () => { ({ n: 1 }).should.eql({ n: 2 }); });
  it('expect.js passes', () => { old(1).to.be(1); old(1).not.to.be(2); });
  it('expect.js fails', () => { old({ n: 1 }).to.eql({ n: 2 }); });
  it('Jest passes', async () => { expect(1).not.toBe(2); await expect(Promise.resolve(1)).resolves.toBe(1); });
  it('Jest fails', () => { expect({ n: 1 }).toEqual({ n: 2 }); });
  it('calls no matcher', () => { (1).should; old(1); expect(1); });`;

describe("the manual's recipes for other assertion libraries", () => {
  let run;
  before(async () => {
    const required = Object.keys(RECIPES).flatMap((name) => ['--require', `./${name}`]);
    run = await hostProject({ ...RECIPES, 'a.js': SPEC }).lucid([...required, 'a.js']);
  });

  it('count passing, negated and failing matchers, and nothing else', () => {
    // The `eql` of should.js makes two checks where it fails.
    expect(outcomes(run.report).join(', ')).to.equal(
      'passed 2, failed 2, passed 2, failed 1, passed 2, failed 1, passed 0',
    );
  });

  it("leave a failure at the test's line", () => {
    const lines = run.report.tests.flatMap(({ failure }) => failure?.location ?? []);
    expect(lines.map(({ file, line }) => `${file}:${line}`)).to.deep.equal(['a.js:3', 'a.js:5', 'a.js:7']);
  });
});
