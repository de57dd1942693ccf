import nodeAssert from 'node:assert';
import { expect } from 'chai';
import fc from 'fast-check';
import { JSDOM } from 'jsdom';
import { explainFailure } from '../../build/explain/failure.js';
import { failureText } from '../../build/render/failure-layout.js';
import { framesOf } from '../../build/stacks/frames.js';
import { nearPair, seeded } from '../support/values.js';
import { explained, of, SETTINGS } from './explained.js';

const compared = (actual, expected) => explained(Object.assign(new Error('m'), { actual, expected }));

const anything = fc.anything({
  withBigInt: true,
  withBoxedValues: true,
  withDate: true,
  withMap: true,
  withSet: true,
  withNullPrototype: true,
  withTypedArray: true,
  withSparseArray: true,
  stringUnit: 'binary',
});

describe('an explanation', () => {
  it('is bounded, survives JSON and never throws, whatever the values', () => {
    fc.assert(
      fc.property(
        fc.oneof(fc.tuple(anything, anything), nearPair(), nearPair(anything)),
        ([actual, expected]) => {
          const failure = explainFailure(
            Object.assign(new Error('m', { cause: actual }), { actual, expected }),
            SETTINGS,
          );
          const text = failureText(JSON.parse(JSON.stringify(failure)));
          expect(text.split('\n').length).to.be.below(110);
          expect(text).not.to.match(/[\0-\t\v-\x1F]|unreadable|cannot be compared/);
        },
      ),
      seeded(1500),
    );
  });

  it('shows both sides of any two different texts differently, and splits no character', () => {
    const text = fc
      .array(
        fc.constantFrom(
          'a',
          'word ',
          ' ',
          '\n',
          '\r',
          '\\r',
          '😀',
          '👨‍👩‍👧',
          'é',
          'e\u0301',
          '\u200B',
          'x'.repeat(50),
        ),
      )
      .map((parts) => parts.join(''));
    fc.assert(
      fc.property(text, text, text, text, (head, left, right, tail) => {
        fc.pre(left !== right);
        const lines = compared(head + left + tail, head + right + tail).split('\n');
        const side = (sign) =>
          lines
            .filter((line) => line.startsWith(sign) && line !== '+ expected - actual')
            .map((line) => line.slice(1));
        if (!lines.some((line) => line.includes('U+'))) expect(side('-')).not.to.deep.equal(side('+'));
        expect(lines.join('\n')).not.to.match(/\\uD[89A-F]/);
      }),
      seeded(1500),
    );
  });

  it('shortens a path only where that leaves out steps', () => {
    const nest = (leaf) => ({ a: { b: { c: { d: leaf } } } });
    const error = Object.assign(new Error('m'), { actual: nest(1), expected: nest(2) });
    expect(failureText(explainFailure(error, { ...SETTINGS, maxDiffSize: 100 }))).to.include('\na.b.c.d\n');
  });

  it('calls a field inherited only in the row of the actual value', () => {
    const text = of(() => expect(Object.create({ size: 1 })).to.deep.equal({ size: 2 }));
    expect(text).to.include('-   (inherited) size: 1,\n+   size: 2,');
  });

  it('calls no getter that the assertion did not', () => {
    let calls = 0;
    const error = Object.assign(new Error('m'), {
      held: {
        get counted() {
          return ++calls;
        },
      },
    });
    expect([explained(error), calls]).to.deep.equal(['Error: m\n  held: { counted: [Getter] }', 0]);
  });

  it('shows DOM nodes as markup', () => {
    const { document } = new JSDOM('<p class="a">one</p><p class="a">two</p>').window;
    const [one, two] = document.querySelectorAll('p');
    expect(compared({ node: one, text: one.firstChild }, { node: two }))
      .to.include('-   node: <p class="a">one</p>,')
      .and.include('text: #text one');
  });

  it('bounds a long message, many fields, many members and a long chain of causes', () => {
    const many = Array.from({ length: 500 }, (_, index) => new Error(`e${index}`));
    const chain = many.reduce((cause, each) => new Error(each.message, { cause }));
    for (const error of [
      new Error('line\n'.repeat(1e4)),
      new Error('x'.repeat(1e6)),
      Object.assign(new Error('m'), many),
      new AggregateError(many),
      Object.assign(new Error('m'), { actual: Object.assign([], { length: 1e8 }), expected: [1] }),
      Object.assign(new Error('m'), { big: 10n ** 9999n, [Symbol('s'.repeat(9999))]: 1 }),
      chain,
    ]) {
      expect(explained(error)).to.include('maxDiffSize=0').and.have.lengthOf.below(2500);
    }
  });

  const cases = {
    'every wrong key of containSubset': [
      () =>
        expect({ a: { b: 1, c: [{ id: 1, n: 1 }] } }).to.containSubset({
          a: { b: 2, c: [{ id: 1, n: 2 }, 7], d: 1 },
        }),
      /4 differences[^]*a\.b\n[^]*a\.c\[0\]\.n\n[^]*a\.c\[1\] \(missing\)[^]*a\.d \(missing\)/,
    ],
    'an undefined field of a large object': [
      () => expect({ ...Array(50).fill(0), gone: undefined }).to.eql({ ...Array(50).fill(0) }),
      /gone \(extra\)\n {2}- gone: undefined/,
    ],
    'a predicate of containSubset': [
      () => expect({ a: 1 }).to.containSubset({ a: () => false }),
      /a function in the subset/,
    ],
    'not.containSubset': [
      () => expect({ a: 1 }).not.to.containSubset({ a: 1 }),
      /to not contain the given subset/,
    ],
    'a used global pattern': [
      () => expect('a').to.match(Object.assign(/a/g, { lastIndex: 1 })),
      /g or y flag/,
    ],
    'a pattern that fails at once': [() => expect('x'.repeat(40)).to.match(/(a|b)+/), /it is:\n {2}'x{40}'/],
    'an item of another type': [
      () => expect(['1', '2']).to.include(2),
      /a string, where a number was expected/,
    ],
    'a nested path with an escaped dot': [
      () => expect({ 'a.b': [null] }).to.have.nested.property('a\\.b[0].c'),
      /ends at \['a\.b'\]\[0\], which has no 'c'/,
    ],
    'the size of a Set': [() => expect(new Set([1])).to.have.lengthOf(2), /size of 2, but it has 1/],
    'equal objects in node:assert': [() => nodeAssert.strictEqual({}, {}), /compare them deeply/],
    "one diff under a test's own message in node:assert": [
      () => nodeAssert.deepStrictEqual({ a: 1 }, { a: 2 }, 'my words'),
      /^my words\n\+ expected - actual\n[^]*- +a: 1,/,
    ],
    "only Node's diff where a value changed after node:assert": [
      () => {
        const actual = { a: 1 };
        try {
          nodeAssert.deepStrictEqual(actual, { a: 2 }, 'my words');
        } finally {
          actual.a = 3;
        }
      },
      /^my words\n\+ actual - expected\n[^3]*$/,
    ],
    'prototypes in node:assert': [
      () => nodeAssert.deepStrictEqual(Object.create(null), {}),
      /- \[no prototype\] \{\}\n\+ \{\}/,
    ],
    'the error of node:assert.doesNotThrow': [
      () => nodeAssert.doesNotThrow(() => JSON.parse('')),
      /thrown: SyntaxError/,
    ],
    'a value that changed afterwards': [
      () => {
        const list = [1];
        try {
          expect(list).to.eql([]);
        } finally {
          list.pop();
        }
      },
      /1 difference[^]*- +1,/,
    ],
  };
  for (const [name, [assertion, pattern]] of Object.entries(cases))
    it(`covers ${name}`, () => expect(of(assertion)).to.match(pattern));
});

describe('frames', () => {
  it('that two errors share are shown under the settings of each, and with its own message', () => {
    const frames = '\n    at inner (/shop/inner.js:1:1)\n    at outer (/shop/outer.js:2:1)';
    const failed = (message, settings) =>
      explainFailure(Object.assign(new Error(message), { stack: `Error: ${message}${frames}` }), {
        ...SETTINGS,
        ...settings,
      });
    expect(failed('first').location.file).to.match(/inner\.js$/);
    expect(failed('second', { hiddenFiles: ['inner.js'] }).location.file).to.match(/outer\.js$/);
    expect(failureText(failed('third')))
      .to.include('third')
      .and.include('inner.js')
      .and.not.include('first');
  });

  it('take Windows drives, spaces and brackets', () => {
    const stack =
      'Error\n    at add (C:\\My (x86) code\\a.js:3:9)\n    at C:\\app\\node_modules\\mocha\\lib\\runner.js:1:2\n    at async Promise.all (index 0)';
    expect(framesOf({ stack }).map(({ file, line, origin }) => [file, line, origin])).to.deep.equal([
      ['C:\\My (x86) code\\a.js', 3, 'user'],
      ['C:\\app\\node_modules\\mocha\\lib\\runner.js', 1, 'runner'],
      ['index 0', undefined, 'runner'],
    ]);
  });
});
