import { readText } from '../../platform/files.js';
import { optionalPeer } from '../../platform/modules.js';
import { absolutePath, join } from '../../platform/paths.js';
import { reasonOf } from '../../platform/safe-reads.js';
import { hrefOf } from '../../render/html/figures.js';
import { renderHtml } from '../../render/html/html-page.js';
import type { Report } from '../../report/report.js';
import type { CaptureStore } from './capture-store.js';

const MAX_TEMPLATE_MEGABYTES = 8;

const handlebars = optionalPeer<typeof import('handlebars')>('handlebars', 'summaryTemplate');

/** Writes the index.html beside the captures: our page, or the user's template. Returns all the store's faults. */
export function writeIndexPage(report: Report, store: CaptureStore, template: string | undefined): string[] {
  const { folder, saved, faults } = store;
  const page = (): string =>
    template ? fill(template, report, store) : renderHtml(report, { folder, embeds: false });
  try {
    if (saved.length > 0) store.write(join(folder, 'index.html'), page());
    return [...faults];
  } catch (error) {
    return [...faults, `cannot write the captures' index.html: ${reasonOf(error)}`];
  }
}

function fill(template: string, report: Report, { saved, folder }: CaptureStore): string {
  const render = handlebars().compile(readText(absolutePath(template), MAX_TEMPLATE_MEGABYTES));
  const results = saved.map(({ description, stack, failed, html, screenshot, note }) => ({
    description,
    stack,
    note,
    failure: failed,
    pass: !failed,
    snapshot: html && hrefOf(html, folder),
    screenshot: screenshot && hrefOf(screenshot, folder),
  }));
  return render({ results, report });
}
