// Runs the corpus. Plugins get in each other's way, so each has a fresh copy of Chai in each set-up.
import { createRequire } from 'node:module';
import { PLUGINS, VALUES } from './corpus.js';

const require = createRequire(import.meta.url);
const { attach } = process.argv.includes('mocha-lucid') ? await import('mocha-lucid/hooks') : { attach() {} };

let copies = 0;
const FRESH = {
  'Chai 4'() {
    for (const file of Object.keys(require.cache))
      if (/node_modules.chai[\\/]/.test(file)) delete require.cache[file];
    return require('chai');
  },
  'Chai 6': () => import(`${process.env.NEWEST_CHAI}?${copies++}`),
};

for (const [version, fresh] of Object.entries(FRESH)) {
  for (const [name, { create = (plugin) => plugin, only = version, ...cases }] of Object.entries(PLUGINS)) {
    if (only !== version) continue;
    for (const order of ['before', 'after']) {
      const chai = await fresh();
      if (order === 'after') attach(chai);
      chai.use(create((await import(name)).default));
      attach(chai);
      for (const [kind, list] of Object.entries(cases)) {
        for (const [index, each] of list.entries()) {
          const [assertion] = [each].flat();
          it(`${name} ${kind} ${index} on ${version}, loaded ${order} the hooks`, () => {
            const result = assertion(chai);
            return 'then' in Object(result) ? result : undefined;
          });
        }
      }
    }
  }
  const chai = await fresh();
  attach(chai);
  for (const [name, make] of Object.entries(VALUES))
    it(`${name} differs on ${version}`, () => chai.expect(make(1999)).to.deep.equal(make(2001)));
}
