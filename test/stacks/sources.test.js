import fs from 'node:fs';
import { expect } from 'chai';
import { project, ROOT, spec } from '../support/project.js';

const TYPED = `import { expect } from 'chai';

interface Unused {
  shifts: 'the lines';
}

it('x', () => {
  const total: number = 1;
  expect(total).to.equal(2);
});
`;

const codeOf = ({ failure }) => failure.code.lines.map(({ text }) => text.map((span) => span.text).join(''));

describe('code frames', () => {
  function expectOriginal({ report }) {
    const [test] = report.tests;
    expect(test.failure.location).to.include({ file: 'a.ts', line: 9 });
    expect(codeOf(test)).to.include('  const total: number = 1;');
  }

  it('follow tsx', async () => {
    // tsx compiles our files too, and their shifted offsets would spoil the coverage.
    expectOriginal(
      await project({ 'a.ts': TYPED }).lucid(['a.ts'], {
        NODE_OPTIONS: '--import=tsx',
        NODE_V8_COVERAGE: '',
      }),
    );
  });

  for (const flag of ['--sourceMap', '--inlineSourceMap']) {
    it(`follow tsc ${flag}, with and without --enable-source-maps`, async () => {
      const typed = project({ 'a.ts': TYPED });
      await typed.run(`${ROOT}node_modules/.bin/tsc`, [
        flag,
        '--inlineSources',
        '--noCheck',
        '--outDir',
        'out',
        'a.ts',
      ]);
      expectOriginal(await typed.lucid(['--enable-source-maps', 'out/a.js']));
      fs.rmSync(typed.path('a.ts'));
      expectOriginal(await typed.lucid(['out/a.js']));
    });
  }

  it('take a BOM, CRLF, tabs, odd paths, and a minified or missing source', async () => {
    const odd = project({
      'my tésts (1)/bom.js': `\uFEFF${spec("it('bom', () => {\n\texpect(1).to.equal(2);\n});").replaceAll('\n', '\r\n')}`,
      'min.js': spec(
        `${'void 0;'.repeat(5000)}it('min',()=>{expect(1).to.equal(3)});${'void 0;'.repeat(5000)}`,
      ),
      'gone.js': spec(
        "import fs from 'node:fs'; it('gone', () => { fs.rmSync('gone.js'); expect(1).to.equal(4); });",
      ),
      'map.js': spec(
        "it('bad map', () => expect(1).to.equal(5));\n//# sourceMapping" +
          'URL=data:application/json;base64,e3',
      ),
    });
    const { test, stdout } = await odd.lucid(['my tésts (1)/bom.js', 'min.js', 'gone.js', 'map.js']);
    expect(stdout)
      .to.include('my tésts (1)/bom.js:3:15')
      .and.include('> 3 │   expect(1).to.equal(2);\n         │                ^');
    expect(codeOf(test('min')).at(-1))
      .to.match(/^….*equal\(3\).*…$/)
      .and.have.lengthOf.below(170);
    expect(test('gone').failure).to.nested.include({ 'location.line': 2 }).and.not.have.property('code');
    expect(test('bad map').failure.location).to.include({ file: 'map.js', line: 2 });
  });
});
