import * as chai from 'chai';
import fc from 'fast-check';
import { shallowDeepEqual } from 'mocha-lucid/chai';
import { SATISFY_RULE } from '../../build/features/matchers/satisfy.js';
import { isEqual } from '../../build/values/walk.js';
import { seeded } from '../support/values.js';

const { expect } = chai.use(shallowDeepEqual);

const SIZE = 4;
const index = fc.nat(SIZE - 1);
const plan = fc.array(
  fc.record({
    next: index,
    id: fc.nat(1),
    set: fc.oneof({ arbitrary: fc.constant([]), weight: 4 }, fc.uniqueArray(index, { maxLength: 3 })),
  }),
  { minLength: SIZE, maxLength: SIZE },
);

/** Each node holds its `id` deeper than a fingerprint looks, so that only the walk tells the nodes apart. */
function graphOf(nodes) {
  const made = nodes.map(() => ({}));
  const buried = (id) => Array.from({ length: 9 }).reduce((below) => ({ below }), id);
  for (const [at, { next, id, set }] of nodes.entries())
    Object.assign(made[at], {
      next: made[next],
      set: new Set(set.map((each) => made[each])),
      id: buried(id),
    });
  return made;
}

/** The pairs of nodes that match, by definition: start with all pairs, and strike out until nothing changes. */
function matchesOf(nodes) {
  const table = nodes.map((one) => nodes.map((other) => one.id === other.id));
  const holds = (one, other) =>
    table[one.next][other.next] &&
    one.set.every((a) => other.set.some((e) => table[a][e])) &&
    other.set.every((e) => one.set.some((a) => table[a][e]));
  for (let round = 0; round < SIZE * SIZE; round++)
    for (const [a, row] of table.entries()) for (const e of row.keys()) row[e] &&= holds(nodes[a], nodes[e]);
  return table;
}

describe('shallowDeepEqual on cyclic values', () => {
  it('does not keep what it assumed in a comparison that failed', () => {
    const node = (id) => ((made) => Object.assign(made.child, { parent: made }).parent)({ child: {}, id });
    const [one, two, first, second] = [{ more: 1 }, { more: 2 }, {}, {}].map((more, at) =>
      Object.assign(node(at % 2), more),
    );
    const all = new Set([one, two]);
    expect({ all }).to.shallowDeepEqual({ all: new Set([second, first]) });
    expect({ all, pick: one.child }).not.to.shallowDeepEqual({
      all: new Set([second, first]),
      pick: second.child,
    });
  });

  it('agrees with the definition, after a Set of all nodes has been compared', () => {
    const verdicts = { true: 0, false: 0 };
    fc.assert(
      fc.property(plan, index, index, (nodes, a, e) => {
        const [actual, expected] = [graphOf(nodes), graphOf(nodes)];
        const verdict = matchesOf(nodes)[a][e];
        verdicts[verdict]++;
        return (
          verdict ===
          isEqual([new Set(actual), actual[a]], [new Set(expected.toReversed()), expected[e]], SATISFY_RULE)
        );
      }),
      seeded(500),
    );
    expect(Math.min(verdicts.true, verdicts.false)).to.be.above(50);
  });
});
