import { dirname, join, resolve } from 'node:path';
import type { CaptureStore } from '../capture/store.js';
import { readText } from '../platform/files.js';
import { host } from '../platform/host.js';
import { loadPeer } from '../platform/load.js';
import type { Report } from '../report/report.js';
import { hrefOf } from './html/captures.js';
import { renderHtml } from './html/page.js';

const MAX_TEMPLATE_MEGABYTES = 8;

/** Writes the index.html beside the captures: our page, or the user's template. */
export function writeCaptureSummary(report: Report, store: CaptureStore, template: string | undefined): void {
  if (store.saved.length === 0) return;
  const file = join(store.folder, 'index.html');
  store.write(
    file,
    template
      ? fill(template, report, store, dirname(file))
      : renderHtml(report, { folder: store.folder, embeds: false }),
  );
}

function fill(template: string, report: Report, store: CaptureStore, folder: string): string {
  const render = loadPeer('handlebars', 'summaryTemplate').compile(
    readText(resolve(host.cwd, template), MAX_TEMPLATE_MEGABYTES),
  );
  const results = store.saved.map(({ description, stack, failed, html, screenshot, note }) => ({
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
