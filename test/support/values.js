import fc from 'fast-check';

export const seeded = (numRuns) => ({ seed: 20261221, numRuns });

const key = fc.constantFrom('a', 'b', 'c', '0', Symbol.for('s'));
const fields = (value) => fc.array(fc.tuple(key, value), { maxLength: 3 }).map(Object.fromEntries);

/** Few distinct leaves, so that two values are often equal or nearly so. */
export const { value: smallValue } = fc.letrec((tie) => ({
  leaf: fc.oneof(
    fc.constantFrom(0, -0, 1, NaN, '1', '', 1n, true, null, undefined, Math.abs, Math.max),
    fc.constantFrom(0, 1, NaN).map((time) => new Date(time)),
    fc.constantFrom('a', 'b').map((text) => new RegExp(text)),
    fc.constantFrom(0, 'a').map(Object),
    fc
      .array(fc.constantFrom(0, 1), { maxLength: 2 })
      .chain((items) => fc.constantFrom(Uint8Array, Float64Array).map((Type) => Type.from(items))),
    fc
      .tuple(
        fc.constantFrom(Error, TypeError),
        fc.constantFrom('a', 'b'),
        fc.constantFrom({}, { code: 1 }, { other: 1 }),
      )
      .map(([Type, message, more]) => Object.assign(new Type(message), more)),
  ),
  value: fc.oneof(
    { maxDepth: 3 },
    tie('leaf'),
    fc.array(tie('value'), { maxLength: 4 }),
    fields(tie('value')),
    fc.array(tie('value'), { maxLength: 3 }).map((members) => new Set(members)),
    fc.array(fc.tuple(tie('value'), tie('value')), { maxLength: 2 }).map((entries) => new Map(entries)),
  ),
}));

/** A copy in which `choose` may replace, drop, insert or reorder parts. */
function mutated(value, choose, spare) {
  const roll = choose();
  if (roll === 0) return spare;
  const parts = (list, copy) => {
    const copies = list.map(copy);
    return roll === 1 ? copies.slice(1) : roll === 2 ? copies.toReversed() : copies;
  };
  const part = (each) => mutated(each, choose, spare);
  if (Array.isArray(value)) return roll === 3 ? [spare, ...value] : parts(value, part);
  if (value instanceof Set) return new Set(parts([...value], part));
  if (value instanceof Map) return new Map(parts([...value], (entry) => entry.map(part)));
  if (value?.constructor === Object)
    return Object.fromEntries(parts(Reflect.ownKeys(value), (name) => [name, part(value[name])]));
  return typeof value === 'object' ? structuredClone(value) : value;
}

export const nearPair = (value = smallValue) =>
  fc
    .tuple(value, value, fc.array(fc.nat(24), { minLength: 30, maxLength: 30 }))
    .map(([original, spare, rolls]) => {
      let next = 0;
      return [mutated(original, () => rolls[next++] ?? 9, spare), original];
    });
