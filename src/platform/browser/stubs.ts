import { keepingLastMatch } from '../last-match.js';
import { builtInFunctions, compileIntactTest, restoring, type Original } from '../originals.js';
import { processState } from '../process-state.js';
import type { FileSystem } from '../stubs.js';
import { exists, readText } from './files.js';

declare module '../process-state.js' {
  interface ProcessState {
    pageOriginals?: Original[];
  }
}

/** The largest source file to bring into the page. */
const MAX_MEGABYTES = 32;

const originals = (processState.pageOriginals ??= builtInFunctions());
const areIntact = compileIntactTest(originals);

/** All that the page's code needs of a file system: to read text. */
const readOnly = { existsSync: exists, readFileSync: (file: string) => readText(file, MAX_MEGABYTES) };

export const withoutStubs = <Result>(action: () => Result): Result =>
  areIntact() ? keepingLastMatch(action) : restoring(originals, () => keepingLastMatch(action));

export const withRealFs = <Result>(action: (real: FileSystem) => Result): Result =>
  withoutStubs(() => action(readOnly as unknown as FileSystem));
