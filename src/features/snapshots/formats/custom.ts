import type { SnapshotFormat, SnapshotSuite } from '../../../options/options.js';
import { fieldOf, isObject } from '../../../platform/safe-reads.js';
import type { SnapshotKey } from '../ledger.js';
import { idOfTitles, type SnapshotDocument, type Stored } from './document.js';

type Snapshots = SnapshotSuite['snapshots'][string];

/** A file in the user's own format. That format holds one suite, so several suites are nested in an unnamed suite. */
export class CustomDocument implements SnapshotDocument {
  readonly naming = 'karma';
  readonly styles = ['verbose'] as const;
  readonly #format: SnapshotFormat;
  readonly #tests = new Map<string, { titlePath: string[]; snapshots: Snapshots }>();

  constructor(text: string, format: SnapshotFormat) {
    this.#format = format;
    if (text.trim() === '') return;
    const parsed: unknown = format.deserialize(text);
    const name = fieldOf(parsed, 'name');
    if (typeof name !== 'string') throw new Error('deserialize() must return { name, suite }');
    this.#add(name === '' ? [] : [name], fieldOf(parsed, 'suite'));
  }

  #add(path: string[], suite: unknown): void {
    const [snapshots, children] = [fieldOf(suite, 'snapshots'), fieldOf(suite, 'children')];
    if (!isObject(snapshots) || !isObject(children)) {
      throw new Error('deserialize() must give each suite as { children, snapshots }');
    }
    for (const [title, list] of Object.entries(snapshots)) {
      if (!Array.isArray(list) || !list.every((each) => typeof fieldOf(each, 'code') === 'string')) {
        throw new Error("deserialize() must give each test's snapshots as [{ lang, code }]");
      }
      this.#listOf([...path, title]).push(...(list as Snapshots));
    }
    for (const [title, child] of Object.entries(children)) this.#add([...path, title], child);
  }

  #listOf(titlePath: string[]): Snapshots {
    const test = this.#tests.get(idOfTitles(titlePath)) ?? { titlePath, snapshots: [] };
    this.#tests.set(idOfTitles(titlePath), test);
    return test.snapshots;
  }

  get({ titlePath, index }: SnapshotKey): Stored | undefined {
    const found = this.#tests.get(idOfTitles(titlePath))?.snapshots[index];
    return found && { text: found.code };
  }

  keys(): SnapshotKey[] {
    return [...this.#tests.values()].flatMap(({ titlePath, snapshots }) =>
      snapshots.map((_each, index) => ({ titlePath, index })),
    );
  }

  set({ titlePath, index }: SnapshotKey, code: string, lang: string | undefined): void {
    const list = this.#listOf(titlePath);
    list[Math.min(index, list.length)] = { lang, code };
  }

  truncate({ titlePath, index }: SnapshotKey): void {
    this.#listOf(titlePath).splice(index);
  }

  toString(): string {
    const root = newSuite();
    for (const { titlePath, snapshots } of this.#tests.values()) {
      if (snapshots.length === 0) continue;
      const suite = titlePath
        .slice(0, -1)
        .reduce((parent, title) => (parent.children[title] ??= newSuite()), root);
      suite.snapshots[titlePath.at(-1) ?? ''] = snapshots;
    }
    const [first, ...others] = Object.entries(root.children);
    const hasRootTests = Object.keys(root.snapshots).length > 0;
    if (!first && !hasRootTests) return '';
    const [name, suite] = first?.[0] && others.length === 0 && !hasRootTests ? first : ['', root];
    const text: unknown = this.#format.serialize(name, suite);
    if (typeof text !== 'string' || text === '')
      throw new Error('serialize() must return the text of the file');
    return text;
  }
}

/** Creates a suite whose maps have no prototype, so that `__proto__` is a title like any other. */
const newSuite = (): SnapshotSuite => ({
  children: Object.create(null) as {},
  snapshots: Object.create(null) as {},
});
