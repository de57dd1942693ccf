import * as v from 'valibot';
import type { Page } from '../../report/browser-runs.js';
import type { RunEvent } from '../../report/events.js';
import { testSchema } from '../../report/report.js';

// What a page sends is data from the code under test. Only these events pass, and only with these fields.

const [text, flag] = [v.string(), v.boolean()];
const texts = v.array(text);
const count = v.pipe(v.number(), v.finite(), v.minValue(0));
const key = { titlePath: texts, index: v.pipe(count, v.integer()) };
const keys = v.array(v.object(key));
const { failure, warnings } = testSchema.entries;

const event = <Kind extends string, Fields extends v.ObjectEntries>(kind: Kind, fields: Fields) =>
  v.object({ kind: v.literal(kind), ...fields });

const pageEvents = v.array(
  v.variant('kind', [
    event('test', { id: text, test: testSchema }),
    event('suite', { titlePath: texts }),
    event('hook-failure', {
      id: text,
      hook: v.object({ titlePath: texts, file: text, failure: v.unwrap(failure) }),
    }),
    event('warning', { id: v.optional(text), warning: v.unwrap(warnings).item }),
    event('pass-withdrawn', {}),
    event('hook-assertions', { count, others: v.optional(count) }),
    event('incomplete', { reason: text }),
    event('suite-times', {
      suites: v.array(v.object({ titlePath: texts, file: text, start: text, duration: count })),
    }),
    event('hook-times', {
      hooks: v.array(v.object({ titlePath: texts, file: text, calls: count, duration: count })),
    }),
    event('captures-on', {}),
    event('page', {
      subject: v.object({ id: v.optional(text), description: text, stack: text, failed: flag }),
      page: v.object({ snapshot: v.optional(text), screenshot: v.optional(text), note: v.optional(text) }),
    }),
    event('snapshot-ledger', {
      ledger: v.object({
        file: text,
        spec: text,
        matched: keys,
        changes: v.array(v.object({ ...key, text, lang: v.optional(text), old: v.optional(text) })),
        unused: v.optional(keys),
        topTitles: texts,
        isShared: flag,
        notes: texts,
      }),
    }),
    // A page may count the inline snapshots that matched, but have no source file edited.
    event('inline-ledger', {
      ledger: v.pipe(
        v.object({ matched: count }),
        v.transform(({ matched }) => ({ matched, calls: [], sources: {} })),
      ),
    }),
    event('page-starts', { specs: texts }),
    event('page-prints', { text }),
    event('page-ends', { hasSeenChai: flag }),
  ]),
);

/** Parses a page's message, or throws an error that says what is wrong with it. */
export function eventsIn(message: unknown): RunEvent[] {
  const parsed = v.safeParse(pageEvents, JSON.parse(String(message)), { abortEarly: true });
  if (parsed.success) return parsed.output as RunEvent[];
  throw new Error(`${v.getDotPath(parsed.issues[0]) ?? 'it'}: ${parsed.issues[0].message.slice(0, 200)}`);
}

/** "Chrome Headless 131.0 (Linux)" gives "chrome-headless". */
const folderOf = (browser: string): string =>
  /^[a-z]+(?: [a-z]+)*/.exec(browser.toLowerCase())?.[0].replaceAll(' ', '-') ?? 'browser';

/** Ties an event to its page. Ids become unique in the run, and `prefix` goes before each title path. */
export function ofPage(given: RunEvent, page: Page, prefix: string[]): RunEvent {
  const titled = <Entry extends { titlePath: string[] }>(entry: Entry): Entry => ({
    ...entry,
    titlePath: [...prefix, ...entry.titlePath],
  });
  const idOf = (id: string): string => `${page.id} ${id}`;
  switch (given.kind) {
    case 'suite':
      return titled(given);
    case 'test':
      // Captures are files that Node has written, so a page has none to name.
      return { ...given, id: idOf(given.id), test: { ...titled(given.test), captures: undefined } };
    case 'hook-failure':
      return { ...given, id: idOf(given.id), hook: titled(given.hook) };
    case 'warning':
      return { ...given, id: given.id && idOf(given.id) };
    case 'suite-times':
      return { ...given, suites: given.suites.map(titled) };
    case 'hook-times':
      return { ...given, hooks: given.hooks.map(titled) };
    case 'page': {
      const { id, description } = given.subject;
      const subject = {
        ...given.subject,
        id: id && idOf(id),
        description: [...prefix, description].join(' › '),
      };
      return { ...given, subject, page: { ...given.page, browser: folderOf(page.browser) } };
    }
    default:
      return given;
  }
}
