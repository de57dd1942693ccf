import { statOf } from '../../platform/files.js';
import { absolutePath, relative, sep } from '../../platform/paths.js';
import { withRealFs } from '../../platform/stubs.js';
import type { Capture } from '../../report/report.js';
import { escaped } from '../markup.js';

/** Past this many bytes of screenshots the page would be slow to open, so the rest are links. */
const MAX_EMBEDDED = 24 * 2 ** 20;

const PNG_SIGNATURE = '89504e470d0a1a0a';

export interface Links {
  /** The folder that the page is written to. */
  folder: string;
  /** Whether screenshots are embedded in the page as data URLs. */
  embeds: boolean;
}

/** Returns a relative, percent-encoded link, so that a path in a report cannot become an external URL. */
export function hrefOf(path: string, folder: string): string {
  const steps = relative(folder, absolutePath(path)).split(sep);
  return steps.map((step) => encodeURIComponent(step.toWellFormed())).join('/');
}

/** Returns the function that renders captures for one page. */
export function captureRenderer({ folder, embeds }: Links): (captures: Capture[] | undefined) => string {
  let room = MAX_EMBEDDED;
  function imageOf(path: string): string | undefined {
    if (!embeds) return hrefOf(path, folder);
    const file = absolutePath(path);
    const stats = statOf(file);
    if (!stats?.isFile() || stats.size > room) return undefined;
    const bytes = withRealFs((fs) => fs.readFileSync(file));
    room -= bytes.length;
    return bytes.toString('hex', 0, 8) === PNG_SIGNATURE
      ? `data:image/png;base64,${bytes.toString('base64')}`
      : undefined;
  }
  const link = (path: string | undefined, label: string): string =>
    path ? `<a href="${hrefOf(path, folder)}">${label}</a>` : '';
  return (captures = []) =>
    captures
      .map(({ html, screenshot, note }) => {
        const source = screenshot && imageOf(screenshot);
        const image = source ? `<img src="${source}" alt="Screenshot of the page" loading="lazy">` : '';
        const caption = [
          link(html, 'Captured page'),
          link(screenshot, 'Screenshot'),
          escaped(note ?? ''),
        ].filter(Boolean);
        return `<figure class="capture"><figcaption>${caption.join(' · ')}</figcaption>${image}</figure>`;
      })
      .join('');
}
