import { expect } from 'chai';
import { project } from '../support/project.js';
import { counts, snapSpec } from './support.js';

const SPEC = 'jest-matchers.js';
const FILE = `__snapshots__/${SPEC}.snap`;

const stored = () => project().copy('test/stored/snapshots');
const statesIn = ({ report }, suite) =>
  report.tests.filter(({ titlePath }) => titlePath[0] === suite).map(({ state }) => state);

describe("Jest's property matchers and snapshots of errors", () => {
  it('match what Jest 30 wrote, and fail where it fails', async () => {
    const run = await stored().lucid([SPEC], { CI: '1' });
    expect(counts(run)).to.deep.equal({ matched: 17 });
    expect(statesIn(run, 'passes')).to.deep.equal(Array(5).fill('passed'));
    expect(statesIn(run, 'fails')).to.deep.equal(Array(18).fill('failed'));
    const messages = ['another type', 'another literal', 'a missing key', 'no throw', 'a thrown string'];
    expect(messages.map((title) => run.test(title).failure.message)).to.deep.equal([
      "expected .id to be Any<Number>, got '1'",
      'expected .a.b to be 2, got 1',
      'expected .id to exist',
      'expected the function to throw an error, but it did not',
      "expected the function to throw an error, but it threw 'a'",
    ]);
  });

  it('are written as Jest writes them, and an update accepts no misfit', async () => {
    const shop = stored();
    const [spec, file] = [shop.read(SPEC), shop.read(FILE)];
    const bare = spec.replace(/(?:,\s*)?`[^`]*`,?/g, '');
    shop.write({ [SPEC]: bare, [FILE]: '' });
    const run = await shop.lucid([SPEC], { UPDATE: '1' });
    expect([counts(run), run.report.stats.failures]).to.deep.equal([{ written: 17 }, 18]);
    expect(shop.read(FILE)).to.equal(file.replace('two \n', 'two\\u0020\n'));
    const literalsOf = (text) => text.match(/`[^`]*`/g).map((each) => each.replace(/\n +/g, '\n'));
    expect(literalsOf(shop.read(SPEC))).to.deep.equal(literalsOf(spec));
  });

  it('compare two RegExps, and warn where the snapshot would pass whatever the value holds', async () => {
    const run = await project({
      'a.js':
        snapSpec(`const error = Object.assign(new Error('no'), { id: 1 }); const id = expect.any(Number);
        it('other pattern', () => expect({ a: /b/ }).toMatchSnapshot({ a: /a/ }));
        it('same pattern', () => expect({ a: /a/ }).toMatchSnapshot({ a: /a/ }));
        it('whole date', () => expect({ a: new Date(0) }).toMatchSnapshot({ a: new Date(0) }));
        it('error with its message', () => expect(error).toMatchSnapshot({ id, message: 'no' }));
        it('error', () => expect(error).toMatchSnapshot({ id }));
        it('map', () => expect({ a: new Map([[1, 2]]) }).toMatchSnapshot({ a: { size: 1 } }));
        it('no message', () => expect(() => { throw { code: 1 }; }).toThrowErrorMatchingSnapshot());`),
    }).lucid(['a.js']);
    const outcomes = run.report.tests.map(({ state, warnings }) => warnings[0]?.kind ?? state);
    expect(outcomes.join()).to.equal('failed,passed,passed,passed,vacuous,vacuous,vacuous');
    expect(run.stdout).to.include('the message of the error').and.include('the content of the Map');
  });

  it("fail for a changed value, keep a misfit's slot, take a rejection, and read Vitest's errors", async () => {
    const run = await project({
      'a.js': snapSpec(`import promised from 'chai-as-promised'; chai.use(promised);
        const fail = () => { throw new TypeError('no tea'); };
        it('field', () => expect({ id: 1, name: 'milk' }).toMatchInlineSnapshot({ id: expect.any(Number) }, '{\\n  "id": Any<Number>,\\n  "name": "tea",\\n}'));
        it('message', () => expect(fail).toThrowErrorMatchingInlineSnapshot('"no milk"'));
        it('slot', () => { expect.soft({}).toMatchSnapshot({ id: 1 }); expect(2).toMatchSnapshot(); });
        it('rejection', () => expect(Promise.reject(new Error('no'))).to.eventually.be.rejected.and.toThrowErrorMatchingInlineSnapshot('"no"'));
        it('whole', () => { expect(fail).toThrowErrorMatchingSnapshot(); expect(fail).toThrowErrorMatchingInlineSnapshot('[TypeError: no tea]'); });`),
      '__snapshots__/a.js.snap':
        '// Vitest Snapshot v1, https://vitest.dev\n\nexports[`slot 1`] = `1`;\n\nexports[`slot 2`] = `2`;\n\nexports[`whole 1`] = `[TypeError: no tea]`;\n',
    }).lucid(['a.js'], { CI: '1' });
    expect(run.report.tests.map(({ state }) => state).join()).to.equal('failed,failed,failed,passed,passed');
    expect(counts(run)).to.deep.equal({ matched: 4 });
  });
});
