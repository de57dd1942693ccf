import fs from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import type { Options } from '../options/options.js';
import { reasonOf } from '../platform/errors.js';
import { exists, removeFile, writeFile } from '../platform/files.js';
import { host, isInside, reportPath, withRealFs } from '../platform/host.js';
import type { CaptureSubject, PageState } from '../report/events.js';
import type { Capture, CollectedCapture } from '../report/report.js';
import { inert } from './inert.js';

/** Lists what we wrote, so that the next run removes that and nothing else. */
const MANIFEST = '.mocha-lucid-files';

/** The folder of captures. Only the main process has one, so numbers never clash. */
export class CaptureStore {
  readonly folder: string;
  readonly saved: CollectedCapture[] = [];
  readonly faults = new Set<string>();
  readonly #options: Options;
  readonly #written = new Set<string>();
  #number = 0;

  constructor(options: Options) {
    this.#options = options;
    this.folder = resolve(host.cwd, options.failuresDirectory);
    this.#guarded(() => withRealFs(() => this.#clear()));
  }

  save(
    { description, stack, failed }: CaptureSubject,
    { snapshot, screenshot, browser, note }: PageState,
  ): Capture {
    const capture: Capture = note ? { note } : {};
    if (snapshot !== undefined || screenshot) {
      const stem = this.#nextStem(browser);
      this.#guarded(() => {
        if (snapshot !== undefined) capture.html = this.write(`${stem}.html`, inert(snapshot));
        if (screenshot) capture.screenshot = this.write(`${stem}.png`, Buffer.from(screenshot, 'base64'));
      });
    }
    this.saved.push({ description, stack, failed, ...capture });
    return capture;
  }

  /** Returns the file's path as a report holds it. */
  write(file: string, content: string | Buffer): string {
    if (exists(file) && !this.#written.has(file))
      throw new Error(`${reportPath(file)} is not from an earlier run: move it away`);
    withRealFs(() => {
      fs.mkdirSync(this.folder, { recursive: true });
      fs.appendFileSync(join(this.folder, MANIFEST), `${relative(this.folder, file)}\n`);
    });
    this.#written.add(file);
    writeFile(file, content);
    return reportPath(file);
  }

  #nextStem(browser: string | undefined): string {
    const { browserDirectory, snapshotNamePadding } = this.#options;
    const folder = join(this.folder, (browserDirectory && browser) || '', 'snapshots');
    const stem = join(folder, String(++this.#number).padStart(snapshotNamePadding, '0'));
    return exists(`${stem}.html`) || exists(`${stem}.png`) ? this.#nextStem(browser) : stem;
  }

  #clear(): void {
    const manifest = join(this.folder, MANIFEST);
    if (!exists(manifest)) return;
    const root = fs.realpathSync(this.folder);
    const names = fs.readFileSync(manifest, 'utf8').split(/\r?\n/);
    for (const file of names
      .filter((name) => /(?:\d|^index)\.(?:html|png)$/.test(name))
      .map((name) => resolve(root, name))) {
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
      this.faults.add(`cannot write the captures in ${reportPath(this.folder)}: ${reasonOf(error)}`);
    }
  }
}
