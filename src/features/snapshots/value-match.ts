import { isKarmasText } from './karma-values.js';
import { serialize, SHADOW_ROOT, type Subject } from './serializers.js';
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
  /** The snapshot, if chai-karma-snapshot may have written it. */
  karmaText?: string;
}

const OLD_SNAPSHOT = 'this snapshot leaves out the shadow roots of the value: run with UPDATE=1 to add them';

const EMPTY_OBJECT = /\b\w+ (?:\{\}|\[\])/g;

/** Compares a value with its snapshot, in a file or in a call. */
export function compare(subject: Subject, { styles, isStored, isUpdating, karmaText }: Rules): Comparison {
  const actual = serialize(subject, styles[0]);
  const unseen = subject.unseen ?? unseenContent(subject.value, actual);
  if (!isStored) return { actual, isMatch: false, unseen };
  function matches(shadowRoots: boolean): boolean {
    const textIn = (style: Style): string => serialize(subject, style, { shadowRoots });
    return !!isStored?.(textIn(styleOf(styles, textIn, isStored)));
  }
  if (isStored(actual) || matches(true)) return { actual, isMatch: true, unseen };
  // Jest, Vitest and our earlier releases store an element without its shadow root.
  if (!isUpdating && actual.includes(SHADOW_ROOT) && matches(false))
    return { actual, isMatch: true, unseen: OLD_SNAPSHOT };
  if (isUpdating || !karmaText || !isKarmasText(subject, karmaText))
    return { actual, isMatch: false, unseen };
  const empty = karmaText.match(EMPTY_OBJECT)?.find((each) => !actual.includes(each));
  const lost =
    empty && `this snapshot has ${empty} whatever the value holds: run with UPDATE=1 to add the content`;
  return { actual, isMatch: true, unseen: lost ?? unseen };
}
