import { host } from './host.js';

/** Joins all that `action` prints into one write. A write for each test takes longer than rendering its line. */
export function inOneWrite(action: () => void): void {
  const { writeOutput } = host;
  let text = '';
  host.writeOutput = (more) => void (text += String(more));
  try {
    action();
  } finally {
    host.writeOutput = writeOutput;
    if (text !== '') writeOutput(text);
  }
}
