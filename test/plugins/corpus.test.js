import fs from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { failureText } from '../../build/render/failure-layout.js';
import { project, ROOT } from '../support/project.js';

/** The quoted texts and numbers, of two digits or more, in a message. A size such as `Array(40)` is no value, and a cut text is a prefix. */
const valuesIn = (message) =>
  Array.from(
    message.matchAll(/'([^'\n…]+)[^'\n]*'|(?<![\w(.])(\d[\d.]*\d)(?![\w.…])/g),
    ([, text, number]) => text ?? number,
  );

/** The message of each failure that `spec` lists, without its diff and its frames. */
function messagesIn(stdout) {
  const failures = stdout
    .slice(stdout.indexOf(' failing\n'))
    .split(/^ {2}\d+\) (.*):\n/m)
    .slice(1);
  return new Map(
    failures.flatMap((title, index) =>
      index % 2 ? [] : [[title, failures[index + 1].split(/\+ expected - actual|^ +at /m)[0]]],
    ),
  );
}

describe('real plugins and value libraries', () => {
  let plain, ours, corpus, failures;
  const titleOf = ({ titlePath }) => titlePath[0];

  before(async () => {
    const files = project({}, { stack: 'plugins' }).copy('test/plugins');
    const env = { NEWEST_CHAI: pathToFileURL(join(ROOT, 'node_modules/chai/index.js')).href };
    [plain, ours, corpus] = await Promise.all([
      files.mocha(['-R', 'spec', '-t', '0', 'corpus-spec.js'], env),
      files.lucid(['-t', '0', 'corpus-spec.js'], env),
      import(pathToFileURL(files.path('corpus.js'))),
    ]);
    const textOf = (failure) => failureText({ ...failure, code: undefined, location: undefined, stack: [] });
    failures = ours.report.tests
      .filter(({ failure }) => failure)
      .map((test) => ({ title: titleOf(test), text: textOf(test.failure), location: test.failure.location }));
  });

  it("keep Mocha's verdicts and exit code", () => {
    const titles = ours.report.tests.map(titleOf);
    expect(failures.map(({ title }) => title))
      .to.deep.equal([...messagesIn(plain.stdout).keys()])
      .and.deep.equal(titles.filter((title) => / (?:fails|differs) /.test(title)));
    expect(plain.stdout).to.include(` ${titles.length - failures.length} passing`);
    expect([ours.code, ours.stderr]).to.deep.equal([plain.code, plain.stderr]);
  });

  it('count each assertion once, and none that checked nothing', () => {
    const isMiscounted = (test) =>
      / checksNothing /.test(titleOf(test))
        ? test.assertions !== 0
        : test.assertions !== 1 || test.warnings.length > 0;
    expect(
      ours.report.tests.filter(isMiscounted).map((test) => [titleOf(test), test.assertions]),
    ).to.deep.equal([]);
  });

  it('fail under strict where a plugin has made an assertion check nothing', async () => {
    const body = `const chai = require('chai'); chai.use(require('dirty-chai'));
      it('empty', () => { chai.assert.isTrue(false); });`;
    const { test } = await project({ 'a.cjs': body }, { stack: 'plugins' }).lucid([
      '-O',
      'strict=true',
      'a.cjs',
    ]);
    expect(test('empty')).to.include({ state: 'failed', assertions: 0 });
  });

  it("show every value of spec's message, unless the report says that it left something out or diffs a spy's call", () => {
    const messages = messagesIn(plain.stdout);
    const lost = failures.flatMap(({ title, text }) =>
      valuesIn(messages.get(title)).flatMap((value) =>
        text.includes(value) || /left out|the given arguments/.test(text) ? [] : `${title}: ${value}`,
      ),
    );
    expect(lost).to.deep.equal([]);
    expect([...messages.values()].flatMap(valuesIn)).to.have.length.above(failures.length);
  });

  it('say what matters and nothing false, at the failing line', () => {
    for (const { title, text, location } of failures) {
      const [name, , index] = title.split(' ');
      const [, shows = /./, neverSays = /could not explain/] = corpus.PLUGINS[name]?.fails[index] ?? [];
      expect(text, title).to.match(shows).and.not.match(neverSays);
      expect(location?.file, title).to.equal(index === 'on' ? 'corpus-spec.js' : 'corpus.js');
    }
  });

  it('are the ones that the manual lists', () => {
    const manual = fs.readFileSync(join(ROOT, 'docs/compatibility.md'), 'utf8');
    const names = Object.keys({ ...corpus.PLUGINS, ...corpus.VALUES });
    expect(names.filter((name) => !new RegExp(`[ |]${name}[ ,]`).test(manual))).to.deep.equal([]);
  });
});
