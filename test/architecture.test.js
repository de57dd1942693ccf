import fs from 'node:fs';
import { join, relative } from 'node:path';
import { expect } from 'chai';
import { ROOT } from './support/project.js';

/** The folders that each folder may import values from, besides itself and platform/. */
const MAY_IMPORT = {
  platform: [],
  report: [],
  options: [],
  sources: [],
  diff: ['report'],
  criteria: ['diff'],
  observe: ['report'],
  explain: ['report', 'sources', 'diff', 'criteria', 'observe'],
  render: ['report'],
  snapshot: ['report'],
  capture: [],
  command: ['report', 'options', 'render'],
  mocha: ['report', 'options', 'sources', 'observe', 'render'],
  matchers: ['report', 'diff', 'criteria', 'observe', 'explain', 'snapshot', 'mocha'],
};

const SOURCE = join(ROOT, 'src');
const files = fs.readdirSync(SOURCE, { recursive: true }).filter((name) => /[\\/].*\.ts$/.test(name));
const folderOf = (file) => file.split(/[\\/]/)[0];

function importsOf(file) {
  const found = fs
    .readFileSync(join(SOURCE, file), 'utf8')
    .matchAll(/^(?:import|export) (?!type )[^;=]*?from '([^']+)'/gm);
  return Array.from(found, ([, path]) =>
    path.startsWith('.') ? relative(SOURCE, join(SOURCE, file, '..', path.replace(/js$/, 'ts'))) : path,
  );
}

describe('imports', () => {
  it('run one way between folders', () => {
    const edges = files.flatMap((file) =>
      importsOf(file)
        .filter((path) => path.endsWith('.ts'))
        .map((path) => [file, path]),
    );
    const wrong = edges.filter(
      ([from, to]) => ![folderOf(from), 'platform', ...MAY_IMPORT[folderOf(from)]].includes(folderOf(to)),
    );
    expect(edges).not.to.be.empty;
    expect(wrong).to.deep.equal([]);
  });

  it("never reach Mocha or Chai, which must be the user's own", () => {
    expect(files.flatMap(importsOf).filter((path) => /^(?:mocha|chai)$/.test(path))).to.deep.equal([]);
  });

  it('form no cycle', () => {
    const done = new Set();
    const cycles = [];
    function visit(file, trail) {
      if (trail.includes(file)) cycles.push([...trail.slice(trail.indexOf(file)), file].join(' → '));
      else if (file.endsWith('.ts') && !done.has(file))
        for (const next of importsOf(file)) visit(next, [...trail, file]);
      done.add(file);
    }
    for (const file of files) visit(file, []);
    expect(cycles).to.deep.equal([]);
  });
});
