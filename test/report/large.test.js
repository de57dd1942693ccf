import fs from 'node:fs';
import { expect } from 'chai';
import fc from 'fast-check';
import { jsonPieces, readJsonObject } from '../../build/platform/json-file.js';
import { project, ROOT } from '../support/project.js';

describe('JSON in pieces', () => {
  const file = project().path('a.json');
  function read(content) {
    fs.writeFileSync(file, content);
    return readJsonObject(file, 1, 4);
  }
  const value = fc.oneof(fc.jsonValue({ maxDepth: 3 }), fc.constantFrom('"],[\\', 'é😀'));
  const object = fc.dictionary(fc.string(), fc.oneof(value, fc.array(value)));

  it('is read and written as the whole is, in each encoding and layout', () => {
    const form = fc.constantFrom(['', 'utf8'], ['\uFEFF', 'utf8'], ['\uFEFF', 'utf16le'], ['', 'utf16le']);
    const law = fc.property(object, form, fc.constantFrom(0, 2), (data, [mark, encoding], indent) => {
      const text = JSON.stringify(data);
      expect(JSON.stringify(read(Buffer.from(mark + JSON.stringify(data, null, indent), encoding)))).to.equal(
        text,
      );
      expect([...jsonPieces(data)].join('')).to.equal(`${text}\n`);
    });
    fc.assert(law, { seed: 1, numRuns: 300 });
  });

  it('is refused where the whole is', () => {
    const text = '{"a":[100,{"b":[1]},"x,y",300000],"c":[1,2]}';
    for (let at = 1; at <= text.length; at++) {
      for (const sign of ['', ',', ']', '}', '"', '[']) {
        const broken = text.slice(0, at) + sign + text.slice(at + Number(sign === ''));
        const outcome = (parse) => {
          try {
            return parse(broken);
          } catch {
            return 'refused';
          }
        };
        expect(outcome(read), broken).to.deep.equal(outcome(JSON.parse));
      }
    }
  });
});

describe('a large saved report', () => {
  const tests = Array.from({ length: 40_000 }, (_, index) => ({
    titlePath: [`suite ${index >> 5}`, `tests thing ${index} ✔`],
    file: 'test/a.js',
    state: 'passed',
  }));
  const saved = (more) =>
    JSON.stringify({ version: 1, stats: { tests: 1, passes: 1, failures: 0, pending: 0 }, tests, ...more });
  const report = (shop, ...args) =>
    shop.node([
      '--max-old-space-size=48',
      `${ROOT}dist/cli.js`,
      'report',
      'r.json',
      '--view',
      'failures',
      ...args,
    ]);

  it('is read and written in a small heap', async () => {
    const shop = project({ 'r.json': saved() });
    const result = await report(shop, '--json', 'r.json', '--junit', 'out/j.xml', '--html', 'out/p.html');
    expect(result).to.include({ code: 0, stderr: '' });
    expect(shop.json('r.json').tests).to.have.lengthOf(tests.length);
    expect(shop.read('out/j.xml')).to.match(/39999 ✔.*\n.*\n<\/testsuites>\n$/);
    expect(fs.readdirSync(shop.path('out'))).to.have.members(['j.xml', 'p.html']);
  });

  it('gives exit code 2 and the cause where it does not fit', async () => {
    const { code, stderr } = await report(project({ 'r.json': saved({ more: Array(2e6).fill({}) }) }));
    expect(stderr).to.match(/^mocha-lucid: out of memory: 10 MB of reports .*--max-old-space-size=\d+\n$/);
    expect(code).to.equal(2);
  });
});
