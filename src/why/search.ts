/** What came of trying a set. It is `unclear` if the trial went wrong in another way, and so proves nothing. */
export type Answer = 'works' | 'fails' | 'unclear';

/** The most pairs to try leaving out of a set that works. */
const MAX_PAIRS = 15;

/** The most tries to spend on finding a part that works. */
const MAX_PARTS = 17;

/**
 * Finds a part of the items that works. One item can spoil each trial that it is in, as when undoing it removes a
 * function that a new test needs. So a part that is `unclear` is split in two, and both halves are tried.
 */
export async function workingPart<Item>(
  items: Item[],
  trySet: (set: Item[]) => Promise<Answer>,
): Promise<Item[] | undefined> {
  const parts = items.length > 0 ? [items] : [];
  for (const part of parts) {
    const answer = await trySet(part);
    if (answer === 'works') return part;
    const middle = part.length >> 1;
    if (answer === 'unclear' && middle > 0 && parts.length < MAX_PARTS)
      parts.push(part.slice(0, middle), part.slice(middle));
  }
  return undefined;
}

/**
 * Finds a set of the items that works, and from which none can be left out. All items together must work, and the
 * empty set must not. Each item of the result costs about log2(n) tries. Every set keeps the order of `items`.
 */
export async function smallestSet<Item>(
  items: Item[],
  trySet: (set: Item[]) => Promise<Answer>,
): Promise<Item[]> {
  const all = [...items.keys()];
  const itemsAt = (set: number[]): Item[] => set.map((index) => items[index] as Item);
  const answers = new Map<string, Answer>([
    ['', 'fails'],
    [all.join(), 'works'],
  ]);
  async function ask(set: number[]): Promise<Answer> {
    const answer = answers.get(set.join()) ?? (await trySet(itemsAt(set)));
    answers.set(set.join(), answer);
    return answer;
  }

  let needed: number[] = [];
  // The items before `end` work together with `needed`. Bisection finds the last of them that is needed too.
  for (let end = all.length; (await ask(needed)) !== 'works'; end--) {
    for (let start = 0; end - start > 1;) {
      const middle = (start + end) >> 1;
      if ((await ask([...all.slice(0, middle), ...needed])) === 'works') end = middle;
      else start = middle;
    }
    if ((await ask([end - 1])) === 'works') return itemsAt([end - 1]);
    needed = [end - 1, ...needed];
  }
  return itemsAt(await withoutPassengers(needed, ask));
}

/**
 * Items can depend on each other, as the parts of a renaming do. Bisection takes such a group in, since a part of it
 * is `unclear`. So after single items, this tries to leave out those that were unclear: all at once, and in pairs.
 */
async function withoutPassengers(set: number[], ask: (set: number[]) => Promise<Answer>): Promise<number[]> {
  const without = (dropped: number[]): number[] => set.filter((index) => !dropped.includes(index));
  const unclear: number[] = [];
  for (const index of set) {
    const answer = await ask(without([index]));
    if (answer === 'works') return withoutPassengers(without([index]), ask);
    if (answer === 'unclear') unclear.push(index);
  }
  const pairs = unclear.flatMap((one, at) => unclear.slice(at + 1).map((other) => [one, other]));
  for (const group of unclear.length > 1 ? [unclear, ...pairs.slice(0, MAX_PAIRS)] : [])
    if ((await ask(without(group))) === 'works') return withoutPassengers(without(group), ask);
  return set;
}
