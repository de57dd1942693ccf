import { onDemand } from '../../platform/modules.js';

const drawing = onDemand<typeof import('modern-screenshot')>('modern-screenshot');

/** The longest wait for an image or a font of the page. A capture as a whole may take 3 s. */
const ASSET_MS = 1000;

/** The tallest picture to draw, in pixels. */
const MAX_HEIGHT = 4000;

function* shadowRootsIn(parent: ParentNode): Iterable<ShadowRoot> {
  for (const { shadowRoot } of parent.querySelectorAll('*'))
    if (shadowRoot) yield* [shadowRoot, ...shadowRootsIn(shadowRoot)];
}

/** The document's HTML. Open shadow roots are written as templates, which a browser shows as they were. */
export function pageHtml(): string {
  const { doctype, documentElement: root } = document;
  const shadowRoots = [...shadowRootsIn(root)];
  const start = (root.cloneNode() as Element).outerHTML.replace(/<\/html>$/, '');
  const hasShadows = shadowRoots.length > 0 && typeof root.getHTML === 'function';
  const html = hasShadows ? `${start}${root.getHTML({ shadowRoots })}</html>` : root.outerHTML;
  return (doctype ? '<!DOCTYPE html>' : '') + html;
}

/** Draws the document, where the runner cannot ask the browser for a screenshot. */
export function drawPage(): Promise<string> {
  const root = document.documentElement;
  return drawing().domToPng(root, {
    width: Math.max(root.scrollWidth, 1),
    height: Math.min(Math.max(root.scrollHeight, innerHeight, 1), MAX_HEIGHT),
    backgroundColor: getComputedStyle(root).backgroundColor.replace('rgba(0, 0, 0, 0)', 'white'),
    timeout: ASSET_MS,
  });
}
