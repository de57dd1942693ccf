import * as v from 'valibot';
import { ROLES, SIDES } from './explanation.js';
import { REPORT_VERSION, TEST_STATES, type Report } from './report.js';
import { WARNING_KINDS } from './warning-kinds.js';

// Only the fields that docs/reports.md calls required are required, and unknown ones pass through.
const count = v.pipe(v.number(), v.finite(), v.minValue(0));
const zeroUnlessGiven = v.optional(count, 0);
const strings = v.array(v.string());
const list = <Item extends v.GenericSchema>(item: Item) => v.optional(v.array(item), () => []);

/** The largest caret column to accept, since renderers pad up to it. A real code frame is far narrower. */
const MAX_CARET = 1000;

const line = v.array(v.object({ text: v.string(), role: v.optional(v.picklist(ROLES)) }));
const location = v.looseObject({ file: v.string(), line: v.optional(count), column: v.optional(count) });

const warning = v.looseObject({ kind: v.picklist(WARNING_KINDS), location, detail: v.optional(v.string()) });

const block = v.variant('kind', [
  v.object({ kind: v.literal('text'), lines: v.array(line), isLog: v.optional(v.boolean()) }),
  v.object({
    kind: v.literal('criteria'),
    criteria: v.array(v.object({ name: v.string(), met: v.boolean(), text: line })),
  }),
  v.object({
    kind: v.literal('diff'),
    rows: v.array(v.object({ side: v.picklist(SIDES), text: line })),
    gist: v.optional(v.object({ text: v.string(), ending: v.optional(v.string()), isVague: v.boolean() })),
  }),
]);

const failure = v.looseObject({
  name: v.optional(v.string(), 'Error'),
  message: v.string(),
  kind: v.optional(v.picklist(['assertion', 'error']), 'error'),
  explanation: list(block),
  location: v.optional(location),
  code: v.optional(
    v.object({
      lines: v.array(v.object({ number: count, text: line })),
      caret: v.optional(v.pipe(count, v.maxValue(MAX_CARET))),
    }),
  ),
  stack: list(line),
  thrown: v.optional(v.looseObject({ text: v.string(), location })),
  timeout: v.optional(v.string()),
  parts: v.optional(count),
  updatable: v.optional(v.boolean()),
  traceHelps: v.optional(v.boolean()),
  rerun: v.optional(v.string()),
  accept: v.optional(v.string()),
});

const capture = {
  html: v.optional(v.string()),
  screenshot: v.optional(v.string()),
  note: v.optional(v.string()),
};

const captures = v.optional(v.array(v.looseObject(capture)));

export const testSchema = v.looseObject({
  id: v.optional(v.string()),
  titlePath: strings,
  file: v.optional(v.string(), ''),
  state: v.picklist(TEST_STATES),
  duration: zeroUnlessGiven,
  speed: v.optional(v.picklist(['medium', 'slow'])),
  assertions: zeroUnlessGiven,
  otherAssertions: v.optional(count),
  checks: zeroUnlessGiven,
  warnings: list(warning),
  failure: v.optional(failure),
  laterFailures: v.optional(v.array(failure)),
  retries: v.optional(v.array(failure)),
  captures,
});

export const reportSchema: v.GenericSchema<unknown, Report> = v.looseObject({
  version: v.picklist([1, REPORT_VERSION]),
  start: v.optional(v.string()),
  folder: v.optional(v.string()),
  dryRun: v.optional(v.boolean()),
  counted: v.optional(v.boolean(), true),
  incomplete: v.optional(v.string()),
  why: v.optional(v.string()),
  seed: v.optional(count),
  shards: v.optional(
    v.array(v.looseObject({ index: count, count, specs: count, split: v.string(), seed: v.optional(count) })),
  ),
  specs: v.optional(strings),
  slowest: v.optional(count),
  stats: v.looseObject({
    tests: count,
    passes: count,
    failures: count,
    pending: count,
    assertions: zeroUnlessGiven,
    otherAssertions: v.optional(count),
    duration: zeroUnlessGiven,
  }),
  tests: v.array(testSchema),
  hookFailures: list(
    v.looseObject({ titlePath: strings, file: v.string(), position: count, failure, captures }),
  ),
  warnings: v.optional(v.array(warning)),
  suites: v.optional(
    v.array(v.looseObject({ titlePath: strings, file: v.string(), start: v.string(), duration: count })),
  ),
  hooks: v.optional(
    v.array(v.looseObject({ titlePath: strings, file: v.string(), calls: count, duration: count })),
  ),
  snapshots: v.optional(
    v.looseObject({
      matched: count,
      written: count,
      updated: count,
      removed: count,
      obsolete: v.array(v.object({ title: v.string(), location })),
      notes: strings,
    }),
  ),
  captures: v.optional(
    v.array(v.looseObject({ ...capture, description: v.string(), stack: v.string(), failed: v.boolean() })),
  ),
});
