// Each match of a regular expression changes `RegExp.$1` and its kin, which the code under test may read next.

const Pattern = RegExp;

/** Runs `action`, and then makes the last match what it was. */
export function keepingLastMatch<Result>(action: () => Result): Result {
  const { input, leftContext, lastMatch, $1, $2, $3, $4, $5, $6, $7, $8, $9, lastParen } = Pattern;
  try {
    return action();
  } finally {
    if (Pattern.input !== input || Pattern.lastMatch !== lastMatch || Pattern.lastParen !== lastParen)
      matchAgain(input, leftContext.length, lastMatch, [$1, $2, $3, $4, $5, $6, $7, $8, $9, lastParen]);
  }
}

/** Nothing but a match sets those fields. So this builds a pattern that matches at `start` and captures `groups`. */
function matchAgain(input: string, start: number, match: string, groups: string[]): void {
  const capture = (text: string): string =>
    `(?=[^]{${Math.max(0, input.indexOf(text))}}([^]{${text.length}}))`;
  const captures = groups.join('') === '' ? '' : `(?<=^${groups.map(capture).join('')}[^]*)`;
  const pattern = new Pattern(`${captures}[^]{${match.length}}`, 'y');
  pattern.lastIndex = start;
  pattern.test(input);
}
