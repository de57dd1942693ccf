import { SaxesParser } from 'saxes';

/** The root element. The parser is strict, and throws at anything that XML 1.0 forbids. */
export function parseXml(text) {
  const open = [{ children: [], text: '' }];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => {
    const element = { name, attributes, children: [], text: '' };
    open.at(-1).children.push(element);
    open.push(element);
  });
  parser.on('text', (content) => (open.at(-1).text += content));
  parser.on('closetag', () => open.pop());
  parser.write(text).close();
  return open[0].children[0];
}
