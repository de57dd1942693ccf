// Draws the page where the runner cannot ask the browser for a screenshot. An inert copy of the page, with its computed
// styles, becomes an SVG image. A browser runs no script in such an image, and fetches nothing for it.
import { builtIn, rememberMembers } from '../../platform/page-members.js';
import { unlessThrown } from '../../platform/safe-reads.js';
import { childrenOf, inertDocument } from './own-page.js';

rememberMembers([CharacterData, CSSStyleDeclaration, XMLSerializer, CanvasRenderingContext2D]);
rememberMembers([
  HTMLCanvasElement,
  HTMLImageElement,
  HTMLInputElement,
  HTMLTextAreaElement,
  HTMLSlotElement,
]);
const [styleOf, Picture, serializer] = [getComputedStyle.bind(globalThis), Image, new XMLSerializer()];

/** The longest side of a picture in pixels, and the most elements in it. They bound the time that drawing takes. */
const [MAX_SIDE, MAX_ELEMENTS] = [4000, 2000];

const XHTML = 'http://www.w3.org/1999/xhtml';

/** The styles to copy. A browser has hundreds, and reading them all would take seconds. */
const STYLES =
  `display position top right bottom left z-index float clear box-sizing width height margin padding
  overflow visibility opacity transform transform-origin translate rotate scale clip clip-path filter object-fit content
  border-top border-right border-bottom border-left border-radius border-collapse border-spacing outline box-shadow
  background color font-family font-size font-style font-weight line-height letter-spacing text-align text-indent
  text-decoration text-transform text-overflow text-shadow white-space word-break overflow-wrap vertical-align direction
  writing-mode list-style flex flex-flow order gap place-content place-items place-self grid-template-columns
  grid-template-rows grid-template-areas grid-auto-flow grid-area columns fill stroke stroke-width`.split(
    /\s+/,
  );

/** The attributes to copy: those that XML can spell, except handlers, styles and what names a file to load. */
const COPIED = /^(?!on|xmlns|(?:style|class|src|srcset|srcdoc|poster|data)$)[a-z][\w-]*$/i;

const NOT_XML = /[^\t\n\r -\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

function create(
  name: string,
  attributes: Record<string, string | number | true | undefined>,
  namespace = XHTML,
): Element {
  const element = builtIn(inertDocument).createElementNS(namespace, name);
  for (const [key, value] of Object.entries(attributes))
    if (value !== undefined) builtIn(element).setAttribute(key, String(value));
  return element;
}

function pngOf(image: CanvasImageSource, width: number, height: number): string {
  const canvas = builtIn(create('canvas', { width, height }) as HTMLCanvasElement);
  builtIn(canvas.getContext('2d') as CanvasRenderingContext2D).drawImage(image, 0, 0, width, height);
  return canvas.toDataURL();
}

/** The pixels that an image, canvas or video shows now. Those of a broken or foreign one cannot be read. */
function pixelsOf(element: Element): string | undefined {
  const { clientWidth, clientHeight } = builtIn(element);
  const [width, height] = [Math.min(clientWidth, MAX_SIDE), Math.min(clientHeight, MAX_SIDE)];
  return unlessThrown(() => pngOf(element as HTMLImageElement, width, height));
}

/** The nodes that are shown inside an element, through shadow roots and slots. */
function shownIn(element: Element): Iterable<Node> {
  const { localName, shadowRoot } = builtIn(element);
  const assigned = localName === 'slot' ? builtIn(element as HTMLSlotElement).assignedNodes() : [];
  return assigned.length > 0 ? assigned : childrenOf(shadowRoot ?? element);
}

function copyOf(node: Node, rules: string[]): Element | string {
  const { nodeType } = builtIn(node);
  if (nodeType === Node.TEXT_NODE) return builtIn(node as Text).data;
  if (nodeType !== Node.ELEMENT_NODE || rules.length >= MAX_ELEMENTS) return '';
  const [element, view] = [node as Element, builtIn(node as HTMLInputElement)];
  const { localName: name } = view;
  if (name === 'noscript' || builtIn(styleOf(element)).getPropertyValue('display') === 'none') return '';
  if (view.getBoundingClientRect().top > MAX_SIDE) return '';
  const names = view.getAttributeNames().filter((each) => COPIED.test(each));
  const attributes = {
    ...Object.fromEntries(names.map((each) => [each, view.getAttribute(each)])),
    ...(name === 'input' && { value: view.value, checked: view.checked || undefined }),
    ...(name === 'option' && { selected: view.matches(':checked') || undefined }),
    class: `e${rules.length}`,
  };
  rules.push(['', '::before', '::after'].map((part) => ruleOf(element, attributes.class, part)).join(''));
  if (/^(?:img|canvas|video)$/.test(name)) return create('img', { ...attributes, src: pixelsOf(element) });
  const copy = create(name, attributes, view.namespaceURI ?? XHTML);
  if (name === 'textarea') builtIn(copy).append(view.value);
  else for (const child of shownIn(element)) builtIn(copy).append(copyOf(child, rules));
  return copy;
}

function ruleOf(element: Element, className: string, part: string): string {
  // oxlint-disable-next-line unbound-method -- `builtIn` binds each method
  const { getPropertyValue: valueOf } = builtIn(styleOf(element, part));
  if (part && /^(?:none|normal)$/.test(valueOf('content'))) return '';
  return `.${className}${part}{${STYLES.map((name) => `${name}:${valueOf(name)}`).join(';')}}`;
}

/** Returns a PNG of the document, as a data URL. */
export async function drawPage(): Promise<string> {
  const root = builtIn(document).documentElement;
  const { scrollWidth, scrollHeight, clientHeight } = builtIn(root);
  const width = Math.min(Math.max(scrollWidth, 1), MAX_SIDE);
  const height = Math.min(Math.max(scrollHeight, clientHeight, 1), MAX_SIDE);
  const [rules, page] = [[] as string[], create('div', {})];
  const style = create('style', {});
  builtIn(page).append(style, copyOf(root, rules));
  builtIn(style).append(rules.join(''));
  const content = builtIn(serializer).serializeToString(page).replace(NOT_XML, '');
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" style="background:white"><foreignObject width="100%" height="100%">${content}</foreignObject></svg>`;
  const picture = new Picture();
  builtIn(picture).setAttribute('src', `data:image/svg+xml,${encodeURIComponent(svg)}`);
  await builtIn(picture).decode();
  return pngOf(picture, width, height);
}
