/** A spec with a suite of tests that print their names as they run. */
export const suiteOf = (name, count = 3) =>
  `describe('${name}', () => { for (let n = 0; n < ${count}; n++) it('t' + n, () => console.log('<${name}' + n + '>')); });\n`;

export const SPECS = Object.fromEntries(
  ['a', 'b', 'c', 'd'].map((name) => [`test/${name}.cjs`, suiteOf(name)]),
);

export const marksIn = ({ stdout }) => Array.from(stdout.matchAll(/<(\w+)>$/gm), ([, mark]) => mark);
