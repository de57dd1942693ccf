import { getDotPath, safeParse } from 'valibot';
import { fieldOf, reasonOf } from '../platform/safe-reads.js';
import { readText } from '../platform/files.js';
import { REPORT_VERSION, type Report } from './report.js';
import { reportSchema } from './schema.js';

/** The largest report to read. That is about a million passing tests, and well below Node's longest string. */
const MAX_MEGABYTES = 256;

/** The deepest JSON nesting to accept. A real report nests 11 levels deep. */
const MAX_NESTING = 64;

/** Reads a saved report, or throws an error that names the file and its fault. */
export function readReport(file: string): Report {
  try {
    return parseReport(readText(file, MAX_MEGABYTES));
  } catch (error) {
    const reason = fieldOf(error, 'code') === 'ENOENT' ? 'there is no such file' : reasonOf(error);
    throw new Error(`cannot read ${file}: ${reason}`, { cause: error });
  }
}

function parseReport(text: string): Report {
  if (text.trim() === '') throw new Error('it is empty');
  if (!text.trimStart().startsWith('{')) throw new Error('it is not a mocha-lucid report');
  if (depthAtEnd(text) > 0) throw new Error('it is cut short');
  const data = parseJson(text);
  const version = fieldOf(data, 'version');
  if (typeof version !== 'number')
    throw new Error('it is not a mocha-lucid report: it has no format version');
  if (version > REPORT_VERSION) {
    throw new Error(`its format version, ${version}, is newer than ${REPORT_VERSION}: upgrade mocha-lucid`);
  }
  const parsed = safeParse(reportSchema, data, { abortEarly: true });
  if (parsed.success) return parsed.output;
  const [issue] = parsed.issues;
  throw new Error(`it is not a mocha-lucid report: ${getDotPath(issue)}: ${issue.message.slice(0, 200)}`);
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new Error(`it is not valid JSON: ${reasonOf(error)}`, { cause: error });
  }
}

/** Counts the brackets left open at the end of the text. Throws on deep nesting, before `JSON.parse` spends memory. */
function depthAtEnd(text: string): number {
  let depth = 0;
  let inString = false;
  for (let index = 0; index < text.length; index++) {
    const character = text[index];
    if (character === '"') inString = !inString;
    else if (inString) index += character === '\\' ? 1 : 0;
    else if (character === '}' || character === ']') depth--;
    else if ((character === '{' || character === '[') && ++depth > MAX_NESTING) {
      throw new Error(`it nests deeper than the limit of ${MAX_NESTING} levels`);
    }
  }
  return depth;
}
