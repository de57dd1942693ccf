import fs from 'node:fs';
import { delimiter, join } from 'node:path';

/** Debian's Firefox, if it is on the PATH. */
export const findFirefox = () =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, 'firefox-esr'))
    .find((file) => fs.existsSync(file));
