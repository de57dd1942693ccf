import fs from 'node:fs';
import { join } from 'node:path';

/** Keeps the declarations that the entry points reach. */
export function pruneDeclarations(entries) {
  const needed = new Set(entries.map((name) => join('dist/types', `${name}.d.ts`)));
  // A Set visits what is added to it meanwhile.
  for (const file of needed) {
    for (const [, path] of fs.readFileSync(file, 'utf8').matchAll(/['"](\.[\w./-]+)\.js['"]/g)) {
      needed.add(join(file, '..', `${path}.d.ts`));
    }
  }
  for (const name of fs.readdirSync('dist/types', { recursive: true })) {
    const file = join('dist/types', name);
    if (name.endsWith('.d.ts') && !needed.has(file)) fs.rmSync(file);
  }
}

/** Node can require() the one ESM build. TypeScript's older module settings want CommonJS files to say so. */
export function addCommonJs(entries) {
  fs.cpSync('dist/types', 'dist/cjs/types', { recursive: true });
  fs.writeFileSync('dist/cjs/package.json', '{ "type": "commonjs" }\n');
  for (const name of entries) {
    const hasDefault = name === 'chai';
    const body = hasDefault
      ? `Object.defineProperty(exports, '__esModule', { value: true });\nconst { default: all, __esModule, ...named } = require('../${name}.js');\nexports.default = all;\nObject.assign(exports, named);\n`
      : `module.exports = require('../${name}.js');\n`;
    fs.writeFileSync(`dist/cjs/${name}.js`, body);
  }
  const reporter = 'dist/cjs/types/reporter.d.ts';
  const asClass = fs.readFileSync(reporter, 'utf8').replace('export default class', 'declare class');
  fs.writeFileSync(reporter, asClass.replace(/^export \{ Reporter as .*/m, 'export = Reporter;'));
}
