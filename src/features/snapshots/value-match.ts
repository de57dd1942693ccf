import { serialize, SHADOW_ROOT } from './serializers.js';
import { styleOf, type Style, type Styles } from './styles.js';
import { unseenContent } from './unseen.js';

export interface Comparison {
  /** The text to store. */
  actual: string;
  isMatch: boolean;
  /** What the snapshot leaves out, if it would pass whatever the value holds there. */
  unseen?: string;
}

export interface Rules {
  styles: Styles;
  /** Whether the snapshot holds this text. Absent if there is no snapshot. */
  isStored?: (text: string) => boolean;
  isUpdating: boolean;
}

const OLD_SNAPSHOT = 'this snapshot leaves out the shadow roots of the value: run with UPDATE=1 to add them';

/** Compares a value with its snapshot, in a file or in a call. */
export function compare(value: unknown, { styles, isStored, isUpdating }: Rules): Comparison {
  const actual = serialize(value, styles[0]);
  const unseen = unseenContent(value, actual);
  if (!isStored) return { actual, isMatch: false, unseen };
  function matches(shadowRoots: boolean): boolean {
    const textIn = (style: Style): string => serialize(value, style, { shadowRoots });
    return !!isStored?.(textIn(styleOf(styles, textIn, isStored)));
  }
  if (isStored(actual) || matches(true)) return { actual, isMatch: true, unseen };
  // Jest, Vitest and our earlier releases store an element without its shadow root.
  if (!isUpdating && actual.includes(SHADOW_ROOT) && matches(false))
    return { actual, isMatch: true, unseen: OLD_SNAPSHOT };
  return { actual, isMatch: false, unseen };
}
