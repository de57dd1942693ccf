import { currentEnv } from '../platform/host.js';
import { hasTraps } from './inert.js';
import { isComposite, peek } from './reading.js';

/** What is printed in the place of a secret. */
export const HIDDEN = '(hidden)';

/** These count only as a whole word of a name: `apiKey` is a secret, `keyboard` and `author` are not. */
const SECRET_WORD = /^(?:keys?|pass|pwd?|auth|jwt|otp|pin|sig|signature|sid|dsn|bearer)$/;
/** These count at the end of a word too, as in `accesstoken`. */
const SECRET_ENDING =
  /(?:passw(?:or)?d|passphrase|secret|token|cookie|authori[sz]ation|credential|(?:api|access|private|secret)key|sessionid)s?$/;

/** Uses of the word "token" that count tokens or describe one of a lexer: `maxTokens`, `tokenCount`, `token.kind`. */
const PLAIN_TOKENS =
  /\b(?:max|min|num|total|input|output|prompt|completion) tokens\b|\btokens?(?: \w)? (?:count|limit|kind|type|start|end|line|column)\b/g;

/** Whether a name, or any name in a piece of source code, says that its value is a secret. */
export function isSecretName(name: string): boolean {
  const words = name
    .replace(/session[_-]?id/gi, ' sessionid')
    .replace(/([a-z])([A-Z])|([A-Z])([A-Z][a-z]{2})/g, '$1$3 $2$4')
    .toLowerCase()
    .replace(/[^a-z]+/g, ' ')
    .replace(PLAIN_TOKENS, '')
    .split(' ');
  return words.some((word) => SECRET_WORD.test(word) || SECRET_ENDING.test(word));
}

/** Whether the name of a secret is explained by its value: a number of tokens, or what a lexer has made. */
export function isPlainToken(name: string, value: unknown): boolean {
  if (!/token/i.test(name) || isSecretName(name.replace(/token/gi, '')) || hasTraps(value)) return false;
  if (!isComposite(value)) return typeof value === 'number' && /tokens$/i.test(name);
  const token: unknown = Array.isArray(value) ? peek(value, 0) : value;
  if (!isComposite(token) || hasTraps(token)) return false;
  const hasAny = (keys: string): boolean => keys.split(' ').some((key) => key in token);
  return hasAny('kind type') && hasAny('start line column pos position offset index at loc range');
}

/** Whether an object is `process.env`, or a copy of it such as the `env` of a child process. */
export function isEnvironment(value: object): boolean {
  const env = currentEnv();
  return (
    value === env ||
    ['PATH', 'Path', 'HOME'].some((name) => env[name] !== undefined && peek(value, name) === env[name])
  );
}

/** The shortest secret to search for. A shorter value, such as "1" or "true", would match unrelated text. */
export const MIN_SECRET_LENGTH = 6;

/** Whether each variable's name is that of a secret, which each failure asks. `PWD` is the working directory. */
const variables = new Map([['PWD', false]]);

/** The values of the environment variables that have secret names. It reads no other value, since each read is slow. */
export const environmentSecrets = (): string[] =>
  Object.getOwnPropertyNames(currentEnv())
    .filter((name) => variables.get(name) ?? variables.set(name, isSecretName(name)).get(name))
    .map((name) => currentEnv()[name] ?? '')
    .filter((value) => value.length >= MIN_SECRET_LENGTH);

/** The programs that take a password after a flag of one letter, which means something else to other programs. */
const PASSWORD_FLAGS = [
  { program: /\b(?:mysql\w*|mariadb[\w-]*)\b/, flag: '-p', gap: '' },
  { program: /\b(?:sshpass|mongo(?:sh|dump|restore)?|login)\b/, flag: '-p', gap: ' ?' },
  { program: /\bredis-cli\b/, flag: '-a', gap: ' ' },
];
/** The most words, and characters, between such a program and its flag. They keep the search linear. */
const FLAG_REACH = { words: 50, characters: 500 };

/** Matches secrets by their form. The first group is the text before the secret, which is kept. */
const SECRET_FORMS = [
  ...PASSWORD_FLAGS.map(
    ({ program, flag, gap }) =>
      new RegExp(
        `(${program.source}[^\\n|;&]{0,${FLAG_REACH.characters}}? ${flag}${gap})(?:"[^"]*"|'[^']*'|\\S+)`,
        'g',
      ),
  ),
  /(:\/\/)[^\s/?#"]+(?=@)/g,
  /((?<![\w-])(?:proxy-)?(?:authorization|(?:set-)?cookie): *)[^\r\n'"]+/gi,
  /(\bBearer +)[\w.~+/=-]{6,}/g,
  /((?<!\S)(?:-u|--user)[ =])[^\s:]+:\S+/g,
  /()(?<![\w-])eyJ[\w-]+\.[\w-]+\.[\w-]*/g,
  /(-----BEGIN [A-Z ]*PRIVATE KEY-----)[^]*/g,
];

/** Finds a name before its value: `name=`, `name: `, `"name":` and `--name `. */
const NAME = /(?<![\w-])(?:(--?[\w-]{1,60}) +(?!-)|([\w-]{1,60})(?:\\?["']|\]|%5D)?(?: ?= ?|: *))/g;
/** What follows `TokenExpiredError: ` is a message, and no value. */
const ERROR_CLASS = /^[A-Z]\w*(?:Error|Exception): /;
/** Matches the value after a name. A `(hidden)` keeps the bracket after it, which closes a printed URL or error. */
const VALUE = /\(hidden\)(?=[)\]]$)|"(?:[^"\\]|\\.)*"?|'[^']*'?|\[[^\]]*\]?|\{[^}]*\}?|[^\s&;,"'}]+/y;

/** Hides the credentials and the values with secret names in a URL, a command line or any other text. */
export function withoutSecrets(text: string, known = environmentSecrets()): string {
  const named = withoutNamedSecrets(
    SECRET_FORMS.reduce((rest, form) => rest.replace(form, `$1${HIDDEN}`), withoutMarkupSecrets(text)),
  );
  return known.reduce((rest, secret) => rest.replaceAll(secret, HIDDEN), named);
}

/** Joins the words of a command, and hides its secrets. Unlike a line of text, the words tell where a value ends. */
export function commandWithoutSecrets(words: string[]): string {
  const known = environmentSecrets();
  return words
    .map((word, index) => withoutSecrets(wordWithoutSecret(word, words.slice(0, index)), known))
    .join(' ');
}

export const holdsSecret = (words: string[]): boolean => commandWithoutSecrets(words) !== words.join(' ');

/** Hides the whole value of a secret flag or variable in one word of a command, given the words before it. */
export function wordWithoutSecret(word: string, earlier: unknown[]): string {
  const before = earlier.slice(-FLAG_REACH.words).filter((each) => typeof each === 'string');
  const previous = before.at(-1) ?? '';
  const isSecretFlag = /^--?[\w-]+$/.test(previous) && isSecretName(previous);
  if (isSecretFlag && !word.startsWith('--')) return HIDDEN;
  if (/^(?:-u|--user)$/.test(previous) && word.includes(':')) return HIDDEN;
  for (const { program, flag, gap } of PASSWORD_FLAGS) {
    if (!before.some((each) => program.test(each))) continue;
    if (gap && previous === flag) return HIDDEN;
    if (word.startsWith(flag) && word !== flag) return flag + HIDDEN;
  }
  const [start] = /^[\w.-]+=(?=.)/.exec(word) ?? [];
  return start && isSecretName(start) ? start + HIDDEN : word;
}

const TAG = /<([a-z][\w:.-]*)(\s[^<>]*)?>?/gi;
const ATTRIBUTE =
  /(?<![\w-])(name|id|type|key|property|value|content)(\s*=\s*)(\\?"[^"]*"?|'[^']*'?|[^\s>]+)/gi;
const HOLDS_VALUE = /^(?:value|content)$/i;

/** Hides the value of `<input name="token" value="…">`, and the content of `<password>…</password>`. */
function withoutMarkupSecrets(text: string): string {
  let [cleaned, done] = ['', 0];
  for (const { 0: tag, 1: element = '', 2: attributes = '', index } of text.matchAll(TAG)) {
    const names = Array.from(attributes.matchAll(ATTRIBUTE), ([, key = '', , value = '']) =>
      HOLDS_VALUE.test(key) ? '' : value,
    );
    if (index < done || ![element, ...names].some(isSecretName)) continue;
    cleaned += text.slice(done, index);
    cleaned += tag.replace(ATTRIBUTE, (whole, key: string, equals: string) =>
      HOLDS_VALUE.test(key) ? key + equals + HIDDEN : whole,
    );
    done = index + tag.length;
    if (tag.endsWith('/>') || /^(?:input|meta)$/i.test(element)) continue;
    // Without an end tag, the text was cut, or this is no markup: `usage: login <password> [options]`.
    const end = text.indexOf(`</${element}`, done);
    const length = end < 0 ? text.slice(done).search(/[\s<]|$/) : end - done;
    if (length > 0) cleaned += HIDDEN;
    done += length;
  }
  return cleaned + text.slice(done);
}

function withoutNamedSecrets(text: string): string {
  let [cleaned, done] = ['', 0];
  for (const { 0: whole, 1: flag, 2: name, index } of text.matchAll(NAME)) {
    if (index < done || !isSecretName(flag ?? name ?? '') || ERROR_CLASS.test(whole)) continue;
    const start = (VALUE.lastIndex = index + whole.length);
    const [value] = VALUE.exec(text) ?? [];
    if (value === undefined) continue;
    cleaned += text.slice(done, start) + HIDDEN;
    done = start + value.length;
  }
  return cleaned + text.slice(done);
}
