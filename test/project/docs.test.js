import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import { optionRows } from '../../docs/option-rows.js';
import { project, ROOT } from '../support/project.js';
import { browserProject, karmaConfig, webTestRunnerConfig } from '../support/runners.js';

const PAGES = [
  'README.md',
  ...fs
    .readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const read = (page) => fs.readFileSync(join(ROOT, page), 'utf8');
const blocksOf = (page) =>
  Array.from(read(page).matchAll(/^(`{3,})(\w*)\n([^]*?)^\1$/gm), ([, , lang, text]) => ({ lang, text }));
const withoutIndent = (text) => text.replace(/^ +/gm, '');

describe('the manual', () => {
  // A block of code names its file in its first line. A `text` block is output, and an `md` block a file that was written.
  for (const page of PAGES.filter((each) => blocksOf(each).some(({ lang }) => lang.startsWith('js')))) {
    it(`has examples that work: ${page}`, async () => {
      const blocks = (pattern) => blocksOf(page).filter(({ lang }) => pattern.test(lang));
      const files = Object.fromEntries(
        blocks(/^js/).map(({ text }) => [/^\/\/ (\S+)\n/.exec(text)[1], text]),
      );
      const example = project({
        'test/any.js': "import { expect } from 'chai'; it('runs', () => expect(1).to.be.ok);",
        ...files,
      });
      const flags = files['.mocharc.json']
        ? []
        : [
            '-r',
            'mocha-lucid/hooks',
            '-R',
            'mocha-lucid',
            ...(files['setup.js'] ? ['-r', './setup.js'] : []),
          ];
      const { stdout, stderr, code } = await example.mocha(flags, { LUCID_STRICT: '1' });

      expect([stderr, code], stdout).to.deep.equal(['', read(page).match(/it\('fails: /g)?.length ?? 0]);
      expect(stdout).to.match(/\d+ assertions?\n/);
      for (const { text } of blocks(/^text$/)) expect(withoutIndent(stdout)).to.include(withoutIndent(text));
      for (const { text } of blocks(/^md$/)) {
        const [comment, file] = /^<!-- (\S+) -->\n/.exec(text);
        expect(example.read(file)).to.equal(`${text.slice(comment.length)}\n`);
      }
      if (files['run.js'])
        expect(await example.node(['run.js']))
          .to.include({ code: 0 })
          .and.property('stdout')
          .includes('1 assertion');
    });
  }

  it('has set-ups for the browser that work', async () => {
    const [karma, setup, runner] = blocksOf('docs/browsers.md').filter(({ lang }) => /^[cm]js$/.test(lang));
    // The manual's settings go on top of those that say how to start Chromium here.
    const settings = "...require('./manual.cjs')({ set: (given) => given }),";
    const app = browserProject({
      'manual.cjs': karma.text,
      'karma.conf.cjs': karmaConfig(`${settings} files: [require.resolve('chai4/chai.js'), 'global.js']`),
      'global.js': "it('runs', () => chai.expect(1).to.be.ok);",
      'manual.js': runner.text,
      'plain.js': webTestRunnerConfig(''),
      'web-test-runner.config.js':
        "import manual from './manual.js'; import plain from './plain.js'; export default { ...plain, ...manual };",
      'test/a.js': `${setup.text} import { expect } from 'chai'; it('runs', () => expect(1).to.be.ok);`,
    });
    for (const run of [app.karma, app.webTestRunner]) {
      fs.rmSync(app.path('junit.xml'), { force: true });
      const { code, stdout, stderr } = await run();
      expect(code, stdout + stderr).to.equal(0);
      expect(app.read('junit.xml')).to.include('assertions="1"');
    }
  });

  it('lists the options as the code has them', () =>
    expect(read('docs/options.md')).to.include(optionRows()));

  it('shows a picture of what the tour prints today', async () => {
    expect((await project().node([join(ROOT, 'docs/picture.js')])).stdout).to.equal(read('docs/tour.svg'));
  });

  it('has links that lead somewhere, and one from the README to each page', () => {
    const linksOf = (page) =>
      Array.from(read(page).matchAll(/\]\(([^):#]+)[)#]/g), ([, path]) => join(dirname(page), path));
    expect(PAGES.flatMap(linksOf).filter((path) => !fs.existsSync(join(ROOT, path)))).to.deep.equal([]);
    expect(linksOf('README.md')).to.include.members(PAGES.slice(1));
  });
});
