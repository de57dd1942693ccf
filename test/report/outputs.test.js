import fs from 'node:fs';
import { expect } from 'chai';
import { expectGolden } from '../support/golden.js';
import { LUCID, project, ROOT, spec } from '../support/project.js';
import { parseXml } from '../support/xml.js';

const MIXED = spec(`describe('cart', () => {
  it('passes', () => { expect(1).to.be.ok; });
  it('passes', () => {});
  it('fails', () => { expect({ a: 1 }).to.eql({ a: 2 }); });
  it('throws', () => { throw new TypeError('boom'); });
  it('is pending');
  let tries = 0;
  it('is flaky', () => { expect(++tries).to.equal(2); }).retries(1);
  describe('checkout', () => { before(() => { throw new Error('no till'); }); it('is not run', () => {}); });
});`);

const HOSTILE =
  spec(String.raw`const text = '\x1B[31m\0\uFFFF\uD800]]>&<"\r\n::error::forged\n  ::stop-commands::x %0A ##[error]forged </pre></details>';
  describe('::warning::forged' + text, () => { it(text, () => { throw Object.assign(new Error(text), { [text]: text }); }); it('::notice::x', () => {}); });`);

describe('JUnit', () => {
  it('has each kind of result', async () => {
    const shop = project({ 'a.js': MIXED });
    await shop.lucid(['-O', 'junit=deep/er/junit.xml', '--exit', 'a.js']);
    expectGolden('junit.xml', shop.read('deep/er/junit.xml').replace(/(time|timestamp)="[^"]+"/g, '$1="…"'));
  });

  it('is valid XML whatever the tests say', async () => {
    const shop = project({ 'a.js': HOSTILE });
    await shop.lucid(['-O', 'junit=junit.xml', 'a.js']);
    const [testCase] = parseXml(shop.read('junit.xml')).children[0].children;
    expect(testCase.attributes.name).to.include(String.raw`\x1B[31m\x00\uFFFF\uD800]]>&<"\r\n`);
    expect(testCase.children[0].text).to.include(']]>&<"');
  });

  it('is not green where the run was cut short', async () => {
    const shop = project({ 'a.js': "it('leaves', () => process.exit(0));" });
    await shop.lucid(['-O', 'junit=junit.xml', 'a.js']);
    expect(parseXml(shop.read('junit.xml')).attributes).to.include({ tests: '2', errors: '1' });
  });

  it('that cannot be written fails the run after the terminal report, and spares the other files', async () => {
    const shop = project({ 'a.js': spec("it('x', () => { expect(1).to.be.ok; });") });
    const { stdout, stderr, code, report } = await shop.lucid(['-O', 'junit=a.js/junit.xml', 'a.js']);
    expect(stdout).to.include('1 passing');
    expect(stderr).to.match(/^mocha-lucid: cannot write the junit report to a\.js\/junit\.xml: E[A-Z]+/);
    expect([code, report.stats.passes]).to.deep.equal([1, 1]);
  });
});

describe('GitHub Actions', () => {
  const commandsIn = (stdout) => stdout.split(/[\r\n]/).filter((line) => /^\s*::|##\[/.test(line));

  it('get an annotation for each failure and warning, and a job summary', async () => {
    const shop = project({ 'app/a.js': MIXED, 'summary.md': 'earlier\n' });
    const env = {
      GITHUB_ACTIONS: 'true',
      GITHUB_STEP_SUMMARY: shop.path('summary.md'),
      GITHUB_WORKSPACE: shop.path('app'),
    };
    const { stdout } = await shop.mocha([...LUCID, 'app/a.js'], env);
    expectGolden(
      'github.txt',
      `${commandsIn(stdout).join('\n')}\n\n${shop.read('summary.md').replace(/\(\d+m?s\)/, '(0ms)')}`,
    );
    expect(
      commandsIn((await shop.mocha([...LUCID, '-O', 'github=false', 'app/a.js'], env)).stdout),
    ).to.deep.equal([]);
  });

  it('get no command that a test forged', async () => {
    const shop = project({ 'a.js': HOSTILE });
    const { stdout } = await shop.mocha([...LUCID, 'a.js'], {
      GITHUB_ACTIONS: 'true',
      GITHUB_STEP_SUMMARY: shop.path('s.md'),
    });
    expect(commandsIn(stdout).map((line) => line.slice(0, 17))).to.deep.equal([
      '::error file=a.js',
      '::warning file=a.',
    ]);
    expect(stdout).not.to.include('##[').and.not.include('\x1B');
    expect(shop.read('s.md').match(/<\/details>/g)).to.have.lengthOf(1);
  });
});

describe('mocha-lucid report', () => {
  const command = (shop, ...args) => shop.node([`${ROOT}dist/cli.js`, ...args]);
  const stored = () => project().copy('test/stored/report-1.json', 'saved.json');

  it('prints a saved run as it was printed, and writes the same files', async () => {
    const shop = project({ 'a.js': MIXED });
    const live = await shop.lucid(['-O', 'junit=live.xml,html=live.html', 'a.js']);
    const replay = await command(
      shop,
      'report',
      'report.json',
      '--junit',
      'replay.xml',
      '--html',
      'replay.html',
    );
    expect(replay.stdout).to.equal(live.stdout);
    expect([shop.read('replay.xml'), shop.read('replay.html')]).to.deep.equal([
      shop.read('live.xml'),
      shop.read('live.html'),
    ]);
    expect(replay.code).to.equal(1);
  });

  it('merges shards', async () => {
    const shop = project({
      'a.js': spec("it('a', () => { expect(1).to.be.ok; });"),
      'b.js': spec("it('b', () => { expect(1).to.be.ok; });"),
    });
    for (const name of ['a', 'b']) await shop.mocha([...LUCID, '-O', `json=${name}.json`, `${name}.js`]);
    fs.writeFileSync(shop.path('b.json'), `\uFEFF${shop.read('b.json')}`, 'utf16le');
    const { stdout, code } = await command(
      shop,
      'report',
      'a.json',
      'b.json',
      '--json',
      'all.json',
      '--view',
      'dots',
    );
    expect([stdout.split('\n')[1], code]).to.deep.equal(['  ..', 0]);
    expect(shop.json('all.json').stats).to.include({ tests: 2, passes: 2, assertions: 2 });
  });

  it('opens a stored report of format 1, whole', async () => {
    const shop = stored();
    const { stdout } = await command(shop, 'report', 'saved.json', '--json', 'again.json');
    expectGolden('report-1.txt', stdout);
    expect(shop.json('again.json')).to.deep.equal(shop.json('saved.json'));
  });

  it('exits with 2, and names the cause', async () => {
    const shop = stored();
    shop.write({ 'cut.json': shop.read('saved.json').slice(0, 500) });
    for (const [args, reason] of [
      [['report', 'saved.json', 'cut.json'], 'cannot read cut.json: it is cut short'],
      [['report', 'saved.json', '--html', '.'], 'cannot write the html report to .'],
      [['report', '--xml', 'a'], "Unknown option '--xml'; see mocha-lucid --help"],
      [['report', 'saved.json', '--view', 'grid'], '--view takes spec, dots or failures'],
      [[], 'usage: mocha-lucid report FILE...'],
    ]) {
      expect(await command(shop, ...args))
        .to.include({ code: 2 })
        .and.property('stderr')
        .includes(reason);
    }
  });

  it('has --help and --version', async () => {
    expect((await command(stored(), '--help')).stdout).to.match(/^Usage: /);
    expect((await command(stored(), '--version')).stdout).to.equal(
      `${JSON.parse(fs.readFileSync(`${ROOT}package.json`)).version}\n`,
    );
  });
});
