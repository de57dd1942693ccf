import { groupBy } from '../platform/group-by.js';
import { safeText } from '../platform/safe-text.js';
import type { Entry } from '../report/order.js';
import { titleText } from '../report/spans.js';

/**
 * A name as a reader sees it: escaped, and without the spaces that a page would collapse. Names are compared this
 * way.
 */
const shown = (name: string): string => safeText(name).replace(/\s+/g, ' ').trim();

const titleOf = ({ titlePath }: Entry): string =>
  (titlePath.at(-1)?.trim() && titlePath.at(-1)) || '(untitled)';

/** The ways to tell apart entries of one name, in the order tried. Each is used only where it makes a difference. */
const QUALIFIERS: ((name: string, entry: Entry) => string)[] = [
  (name, { titlePath }) => titleText([...titlePath.slice(0, -1), name]),
  (name, { file }) => (file ? `${name} (${file})` : name),
];

/**
 * Returns the function that gives each entry a name that no other has. GitLab drops a test whose name is taken, and
 * Azure shows the name without its suite. A title that is unique is the name.
 */
export function uniqueNames(entries: Entry[]): (entry: Entry) => string {
  const changed = new Map<Entry, string>();
  const nameOf = (entry: Entry): string => changed.get(entry) ?? titleOf(entry);
  const taken = new Set<string>();
  const clashing = new Set<string>();
  for (const entry of entries) {
    const name = shown(nameOf(entry));
    (taken.has(name) ? clashing : taken).add(name);
  }
  const twins = entries.filter((entry) => clashing.has(shown(nameOf(entry))));
  for (const name of clashing) taken.delete(name);

  for (const qualify of QUALIFIERS) {
    for (const group of groupBy(twins, (entry) => shown(nameOf(entry))).values()) {
      const names = group.map((entry) => qualify(nameOf(entry), entry));
      if (names.every((name) => shown(name) === shown(names[0] ?? ''))) continue;
      for (const [index, entry] of group.entries()) changed.set(entry, names[index] ?? '');
    }
  }
  const lastNumbers = new Map<string, number>();
  for (const entry of twins) {
    const stem = nameOf(entry);
    let [name, number] = [stem, lastNumbers.get(stem) ?? 1];
    while (taken.has(shown(name))) name = `${stem} (${++number})`;
    if (number > 1) lastNumbers.set(stem, number);
    taken.add(shown(name));
    changed.set(entry, name);
  }
  return nameOf;
}
