import { areStacksMapped, engineFrames } from '../../../platform/engine-frames.js';
import { readText, statOf } from '../../../platform/files.js';
import { reportPath } from '../../../platform/paths.js';
import { captureSite } from '../../../platform/site.js';
import { firstUserFrame, type Frame } from '../../../stacks/frames.js';
import { sourceOf, type SourceFile } from '../../../stacks/source-files.js';
import { failedFrame, originalFrame } from '../../../stacks/source-maps.js';

/** The largest source file to edit. */
const MAX_MEGABYTES = 32;

/** Returns the place in the user's source that has called the matcher. */
export function callerFrame(): Frame | undefined {
  const frame = firstUserFrame(captureSite(callerFrame));
  const original = frame && originalFrame(frame);
  return frame && !original?.line ? failedFrame(frame) : original;
}

/** Returns the source file of the caller's frame. Throws, with the reason, if it may differ from the code that ran. */
export function trustedSource({ file }: Frame): SourceFile {
  const source = sourceOf(file);
  if (!source || !statOf(file)) throw new Error('its source file cannot be read');
  // readText throws for bytes that are not text, which writing the file back would change.
  if (readText(file, MAX_MEGABYTES) !== source.text)
    throw new Error('the file is not in UTF-8: save it as UTF-8');
  if (/\n\/\/# sourceMappingURL=\S+\s*$/.test(source.text))
    throw new Error('the file is compiled, and its source map cannot be read');

  const [running] = engineFrames(trustedSource).flatMap((each) => {
    const frame = firstUserFrame({ stack: `\n    at ${each.script}:${each.line}:${each.column}` });
    return frame ? [{ ...each, file: frame.file }] : [];
  });
  if (!running) throw new Error("the stack has no line of the spec's");
  if (running.file !== file && (statOf(file)?.mtimeMs ?? 0) > (statOf(running.file)?.mtimeMs ?? 0))
    throw new Error(`the file is newer than ${reportPath(running.file)}: compile it again`);
  // A loader that adds or removes any text moves the call. A byte-order mark may count as one character.
  const onDisk = (sourceOf(running.file)?.lineStarts[running.line - 1] ?? Number.NaN) + running.column - 1;
  if (![onDisk, onDisk + 1].includes(running.offset) && !areStacksMapped(running.script))
    throw new Error('a loader has changed the code, and no source map leads back: try --enable-source-maps');
  return source;
}
