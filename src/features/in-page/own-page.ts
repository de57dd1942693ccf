import { builtIn, rememberMembers } from '../../platform/page-members.js';

rememberMembers([Node, Element, Document, DocumentFragment, NodeList]);

/** A document without a window. Its elements run no constructor or callback, and load nothing. */
export const inertDocument = document.implementation.createHTMLDocument();

export function* childrenOf(parent: Node): Iterable<Node> {
  for (let child = builtIn(parent).firstChild; child; child = builtIn(child).nextSibling) yield child;
}

function* shadowRootsIn(parent: ParentNode): Iterable<ShadowRoot> {
  for (const element of builtIn(parent).querySelectorAll('*')) {
    const { shadowRoot } = builtIn(element);
    if (shadowRoot) yield* [shadowRoot, ...shadowRootsIn(shadowRoot)];
  }
}

/** The document's HTML. Open shadow roots are written as templates, which a browser shows as they were. */
export function pageHtml(): string {
  const { doctype, documentElement } = builtIn(document);
  const root = builtIn(documentElement);
  const shadowRoots = [...shadowRootsIn(documentElement)];
  const start = builtIn(builtIn(inertDocument).importNode(documentElement)).outerHTML.replace(
    /<\/html>$/,
    '',
  );
  const hasShadows = shadowRoots.length > 0 && typeof root.getHTML === 'function';
  const html = hasShadows ? `${start}${root.getHTML({ shadowRoots })}</html>` : root.outerHTML;
  return (doctype ? '<!DOCTYPE html>' : '') + html;
}
