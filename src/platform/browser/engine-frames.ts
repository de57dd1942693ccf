/** Only the writing of inline snapshots asks for these frames, and a page must not make Node edit source files. */
export function engineFrames(): never {
  throw new Error('a test in a browser does not edit its spec');
}

export const areStacksMapped = (): boolean => true;
