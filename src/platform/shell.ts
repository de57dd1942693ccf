import { host } from './host.js';

/** Quotes a word for sh, bash, zsh and fish, or on Windows for cmd and PowerShell. Undefined if that cannot be done. */
export function quoted(word: string): string | undefined {
  if (/^\w[\w./@+=:-]*$|^[./][\w./@+-]*$|^--?\w[\w./@+=:-]*$/.test(word)) return word;
  if (!host.isWindows) {
    // Inside quotes, fish reads a backslash before a quote or a backslash as an escape.
    return `'${word.replace(/'|\\(?=['\\]|$)/g, (sign) => `'\\${sign}'`)}'`;
  }
  // PowerShell drops the quotes of a word without spaces, and `npx.cmd` then reads it as cmd does.
  const isExposed = !word.includes(' ') && /[&<>^|]/.test(word);
  return isExposed || /["%!`“”„]|\$(?!$)|\\$/.test(word) ? undefined : `"${word}"`;
}

/** Makes a command run in another folder. */
export function inFolder(folder: string, command: string): string | undefined {
  const path = quoted(/^[-+]/.test(folder) ? `./${folder}` : folder);
  if (path === undefined) return undefined;
  // The subshell leaves the user where they were. Windows and fish have none.
  const hasSubshell = !host.isWindows && !host.env['SHELL']?.endsWith('fish');
  return hasSubshell ? `(cd ${path} && ${command})` : `cd ${path} && ${command}`;
}
