/** The `output` of a type's `inspect`. As in Unexpected, any style name works as a method: `output.jsString('a')`. */
export interface Pen {
  text(text: unknown): Pen;
  append(part: unknown): Pen;
  appendInspected(value: unknown): Pen;
  sp(): Pen;
  toString(): string;
}

export function newPen(print: (value: unknown) => string): Pen {
  let written = '';
  function write(style: string | symbol, content: unknown): void {
    if (style === 'sp' || style === 'nl') written += ' ';
    else if (style === 'appendInspected') written += print(content);
    else if (typeof content === 'function') Reflect.apply(content, pen, [pen]);
    // oxlint-disable-next-line no-base-to-string -- another pen, or what the user wants as text
    else if (content !== undefined) written += String(content);
  }
  const pen = new Proxy({} as Pen, {
    get(_target, style) {
      if (style === 'toString' || style === Symbol.toPrimitive) return () => written;
      if (style === 'clone') return () => newPen(print);
      return (content: unknown): Pen => {
        write(style, content);
        return pen;
      };
    },
  });
  return pen;
}
