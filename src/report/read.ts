import { getDotPath, safeParse, type GenericSchema } from 'valibot';
import { readJsonObject } from '../platform/json-file.js';
import { fieldOf, isObject, reasonOf } from '../platform/safe-reads.js';
import { reportSchema, testSchema, type Report } from './report.js';
import { REPORT_VERSION } from './warning-kinds.js';

/** The largest report to read. That is about a million passing tests. */
const MAX_MEGABYTES = 256;

/** Reads a saved report, or throws an error that names the file and its fault. */
export function readReport(file: string): Report {
  try {
    return toReport(readJsonObject(file, MAX_MEGABYTES));
  } catch (error) {
    const reason = fieldOf(error, 'code') === 'ENOENT' ? 'there is no such file' : reasonOf(error);
    throw new Error(`cannot read ${file}: ${reason}`, { cause: error });
  }
}

function toReport(data: Record<string, unknown> | undefined): Report {
  if (!data) throw new Error('it is not a mocha-lucid report');
  const { version, tests } = data;
  if (typeof version !== 'number')
    throw new Error('it is not a mocha-lucid report: it has no format version');
  if (version > REPORT_VERSION) {
    throw new Error(`its format version, ${version}, is newer than ${REPORT_VERSION}: upgrade mocha-lucid`);
  }
  // The validator copies all that it checks, so the tests are checked one at a time to save memory.
  const report = checked(reportSchema, { ...data, tests: Array.isArray(tests) ? [] : tests }, '');
  report.tests = (tests as unknown[]).map((test, index) => checked(testSchema, test, `tests.${index}.`));
  return report;
}

/**
 * Validates data, and returns it with its defaults filled in. Unlike the validator's copy, the original keeps its
 * unknown fields, and takes less memory.
 */
function checked<Data>(schema: GenericSchema<unknown, Data>, data: unknown, where: string): Data {
  const parsed = safeParse(schema, data, { abortEarly: true });
  if (parsed.success) return fillIn(data, parsed.output) as Data;
  const [issue] = parsed.issues;
  const path = (where + (getDotPath(issue) ?? '')).replace(/\.$/, '');
  throw new Error(`it is not a mocha-lucid report: ${path}: ${issue.message.slice(0, 200)}`);
}

function fillIn(data: unknown, complete: unknown): unknown {
  if (data === complete || !isObject(data) || !isObject(complete)) return complete;
  const [fields, all] = [data, complete] as [Record<string, unknown>, Record<string, unknown>];
  for (const key of Object.keys(all)) fields[key] = fillIn(fields[key], all[key]);
  return data;
}
