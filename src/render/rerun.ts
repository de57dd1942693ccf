import { host } from '../platform/host.js';
import { isTest, type Failed } from '../report/order.js';

const { isWindows } = host;

/** Characters that a shell interprets inside quotes, or that may not survive copying. They become regex escapes. */
const UNPASTABLE = isWindows ? /["%!`]|[^ -~]/gu : /'|[^ -~]/gu;

const isLegible = (character: string): boolean =>
  character > '~' && new RegExp(String.raw`[^\p{C}\p{Z}]`, 'u').test(character);

const escapeUnits = (text: string): string =>
  text.replace(/[^]/g, (unit) => {
    const hex = unit.charCodeAt(0).toString(16);
    return hex.length > 2 ? `\\u${hex.padStart(4, '0')}` : `\\x${hex.padStart(2, '0')}`;
  });

function quoted(text: string): string {
  if (/^[\w./@+-]+$/.test(text)) return text;
  return isWindows ? `"${text}"` : `'${text.replaceAll("'", "'\\''")}'`;
}

/** The command that runs a failure again: its test, or the suite of a failed hook. */
function rerunCommand({ entry }: Failed): string {
  const [{ titlePath, file }, isHook] = [entry, !isTest(entry)];
  const titles = isHook ? titlePath.slice(0, -1) : titlePath;
  const pattern = titles
    .join(' ')
    .replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
    .replace(UNPASTABLE, (character) => (isLegible(character) ? character : escapeUnits(character)));
  const spec = file === '' ? [] : [quoted(file.startsWith('-') ? `./${file}` : file)];
  const grep = titles.length === 0 ? [] : ['-g', quoted(`^${pattern}${isHook ? ' ' : '$'}`)];
  return ['npx mocha', ...spec, ...grep].join(' ');
}

/** Returns the commands to suggest under a failure: "rerun: …", and "accept: …" for a snapshot. */
export function commandsFor(failed: Failed): string[] {
  const rerun = rerunCommand(failed);
  const update = isWindows ? `${rerun} -O update=true` : `UPDATE=1 ${rerun}`;
  return [`rerun: ${rerun}`, ...(failed.failure.updatable ? [`accept: ${update}`] : [])];
}
