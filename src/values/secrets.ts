import { currentEnv } from '../platform/host.js';
import { peek } from './reading.js';

/** What is printed in the place of a secret. */
export const HIDDEN = '(hidden)';

/** These count only as a whole word of a name: `apiKey` is a secret, `keyboard` and `author` are not. */
const SECRET_WORD = /^(?:keys?|pass|pwd?|auth|jwt|otp|pin|sig|signature|sid|dsn|bearer)$/;
/** These count at the end of a word too, as in `accesstoken`. */
const SECRET_ENDING =
  /(?:passw(?:or)?d|passphrase|secret|token|cookie|authori[sz]ation|credential|(?:api|access|private|secret)key|sessionid)s?$/;

/** Whether a name, or any name in a piece of source code, says that its value is a secret. */
export function isSecretName(name: string): boolean {
  const words = name
    .replace(/session[_-]?id/gi, ' sessionid')
    .replace(/([a-z])([A-Z])|([A-Z])([A-Z][a-z]{2})/g, '$1$3 $2$4')
    .toLowerCase()
    .split(/[^a-z]+/);
  return words.some((word) => SECRET_WORD.test(word) || SECRET_ENDING.test(word));
}

/** Whether an object is `process.env`, or a copy of it such as the `env` of a child process. */
export function isEnvironment(value: object): boolean {
  const env = currentEnv();
  return (
    value === env ||
    ['PATH', 'Path', 'HOME'].some((name) => env[name] !== undefined && peek(value, name) === env[name])
  );
}

/** A shorter value, such as "1" or "true", would match text that has nothing to do with the secret. */
export const MIN_SECRET_LENGTH = 6;

/** The values of the environment variables that have secret names. */
export const environmentSecrets = (): string[] =>
  Object.entries(currentEnv()).flatMap(([name, value = '']) =>
    // `PWD` is the working directory.
    value.length >= MIN_SECRET_LENGTH && name !== 'PWD' && isSecretName(name) ? value : [],
  );

/** Secrets that their form gives away. The first group is kept. */
const SECRET_FORMS = [
  /(:\/\/)[^\s/?#"]+(?=@)/g,
  /((?<![\w-])(?:proxy-)?(?:authorization|(?:set-)?cookie): *)[^\r\n'"]+/gi,
  /(\bBearer +)[\w.~+/=-]{6,}/g,
  /((?<!\S)(?:-u|--user)[ =])[^\s:]+:\S+/g,
  /()(?<![\w-])eyJ[\w-]+\.[\w-]+\.[\w-]*/g,
  /(-----BEGIN [A-Z ]*PRIVATE KEY-----)[^]*/g,
];

/** Finds a name before its value: `name=`, `name: `, `"name":` and `--name `. */
const NAME = /(?<![\w-])(?:(--?[\w-]{1,60}) +(?!-)|([\w-]{1,60})(?:\\?["']|\]|%5D)?(?: ?= ?|: *))/g;
const VALUE = /"(?:[^"\\]|\\.)*"?|'[^']*'?|\[[^\]]*\]?|\{[^}]*\}?|[^\s&;,"'}]+/y;

/** Hides the credentials and the values with secret names in a URL, a command line or any other text. */
export function withoutSecrets(text: string, known = environmentSecrets()): string {
  const named = withoutNamedSecrets(
    SECRET_FORMS.reduce((rest, form) => rest.replace(form, `$1${HIDDEN}`), text),
  );
  return known.reduce((rest, secret) => rest.replaceAll(secret, HIDDEN), named);
}

function withoutNamedSecrets(text: string): string {
  let [cleaned, done] = ['', 0];
  for (const { 0: whole, 1: flag, 2: name, index } of text.matchAll(NAME)) {
    if (index < done || !isSecretName(flag ?? name ?? '')) continue;
    const start = (VALUE.lastIndex = index + whole.length);
    const [value] = VALUE.exec(text) ?? [];
    if (value === undefined) continue;
    cleaned += text.slice(done, start) + HIDDEN;
    done = start + value.length;
  }
  return cleaned + text.slice(done);
}
