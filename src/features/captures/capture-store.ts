import type { Options } from '../../options/options.js';
import { fromBase64 } from '../../platform/builtins.js';
import { exists, readText, removeFile } from '../../platform/files.js';
import { optionalPeer } from '../../platform/modules.js';
import { absolutePath, dirname, isInside, join, relative, reportPath } from '../../platform/paths.js';
import { reasonOf } from '../../platform/safe-reads.js';
import { withRealFs, type FileSystem } from '../../platform/stubs.js';
import { appendFile, writeFile } from '../../platform/write-file.js';
import { hrefOf } from '../../render/html/figures.js';
import { renderHtml } from '../../render/html/html-page.js';
import type { CaptureSubject } from '../../report/events.js';
import type { Capture, CollectedCapture, Report } from '../../report/report.js';
import type { PageState } from './take.js';

/** The file that lists the files we wrote, so that the next run removes those and nothing else. */
const MANIFEST = '.mocha-lucid-files';

const MAX_TEMPLATE_MEGABYTES = 8;

const handlebars = optionalPeer<typeof import('handlebars')>('handlebars', 'summaryTemplate');

/** A Content Security Policy that blocks scripts. The browser enforces it, which is safer than filtering the HTML. */
const POLICY = `<meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="script-src 'none'; object-src 'none'; frame-src 'none'; form-action 'none'">`;

/** Makes a captured page safe to open: it cannot run scripts, submit forms or redirect. */
function inert(html: string): string {
  const [doctype = ''] = /^\s*<!doctype[^>]*>/i.exec(html) ?? [];
  return (
    doctype +
    POLICY +
    html.slice(doctype.length).replace(/(<meta\b[^>]*?\s)(http-equiv\s*=\s*["']?\s*refresh)/gi, '$1data-$2')
  );
}

/** Saves captures as numbered files. Only the main process has a store, so the numbers never clash. */
export class CaptureStore {
  readonly #folder: string;
  readonly saved: CollectedCapture[] = [];
  readonly #faults = new Set<string>();
  readonly #options: Options;
  readonly #written = new Set<string>();
  #number = 0;

  constructor(options: Options) {
    this.#options = options;
    this.#folder = absolutePath(options.failuresDirectory);
    this.#guarded(() => withRealFs((fs) => this.#clear(fs)));
  }

  save({ description, stack, failed }: CaptureSubject, page: PageState): Capture {
    const { snapshot, screenshot, browser, note } = page;
    const capture: Capture = note ? { note } : {};
    if (snapshot !== undefined || screenshot) {
      const stem = this.#nextStem(browser);
      this.#guarded(() => {
        if (snapshot !== undefined) capture.html = this.#write(`${stem}.html`, inert(snapshot));
        if (screenshot) capture.screenshot = this.#write(`${stem}.png`, fromBase64(screenshot));
      });
    }
    this.saved.push({ description, stack, failed, ...capture });
    return capture;
  }

  /** Writes the index.html beside the captures: our page, or the user's template. Returns all the store's faults. */
  writeIndex(report: Report): string[] {
    const [folder, template] = [this.#folder, this.#options.summaryTemplate];
    const page = (): string =>
      template ? this.#fill(template, report) : renderHtml(report, { folder, embeds: false });
    try {
      if (this.saved.length > 0) this.#write(join(folder, 'index.html'), page());
      return [...this.#faults];
    } catch (error) {
      return [...this.#faults, `cannot write the captures' index.html: ${reasonOf(error)}`];
    }
  }

  #fill(template: string, report: Report): string {
    const render = handlebars().compile(readText(absolutePath(template), MAX_TEMPLATE_MEGABYTES));
    const results = this.saved.map(({ failed, html, screenshot, ...texts }) => ({
      ...texts,
      failure: failed,
      pass: !failed,
      snapshot: html && hrefOf(html, this.#folder),
      screenshot: screenshot && hrefOf(screenshot, this.#folder),
    }));
    return render({ results, report });
  }

  /** Writes a file and adds it to the manifest. Returns its path in the form that reports use. */
  #write(file: string, content: string | Buffer): string {
    if (exists(file) && !this.#written.has(file))
      throw new Error(`${reportPath(file)} is not from an earlier run: move it away`);
    withRealFs((fs) => fs.mkdirSync(this.#folder, { recursive: true }));
    appendFile(join(this.#folder, MANIFEST), `${relative(this.#folder, file)}\n`);
    this.#written.add(file);
    writeFile(file, content);
    return reportPath(file);
  }

  /** Returns the next free path for a capture, without an extension. */
  #nextStem(browser: string | undefined): string {
    const { browserDirectory, snapshotNamePadding } = this.#options;
    const folder = join(this.#folder, (browserDirectory && browser) || '', 'snapshots');
    const stem = join(folder, String(++this.#number).padStart(snapshotNamePadding, '0'));
    return exists(`${stem}.html`) || exists(`${stem}.png`) ? this.#nextStem(browser) : stem;
  }

  /** Removes the captures that the last run's manifest lists, and the folders that this leaves empty. */
  #clear(fs: FileSystem): void {
    const manifest = join(this.#folder, MANIFEST);
    if (!exists(manifest)) return;
    const root = fs.realpathSync(this.#folder);
    const names = fs.readFileSync(manifest, 'utf8').split(/\r?\n/);
    for (const name of names.filter((each) => /(?:\d|^index)\.(?:html|png)$/.test(each))) {
      const file = join(root, name);
      if (!exists(file) || !isInside(root, fs.realpathSync(dirname(file)))) continue;
      removeFile(file);
      for (let at = dirname(file); at !== root && fs.readdirSync(at).length === 0; at = dirname(at))
        fs.rmdirSync(at);
    }
    removeFile(manifest);
  }

  #guarded(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.#faults.add(`cannot write the captures in ${reportPath(this.#folder)}: ${reasonOf(error)}`);
    }
  }
}
