import type { AnyNode } from 'acorn';
import { isFunction, unwrapped } from '../../syntax/tree.js';

/** A node with the text that it is a part of. */
export interface Code {
  node: AnyNode;
  text: string;
}

/** An expression as the user wrote it, and as V8 runs it. The two differ if the file was compiled. */
export class Term {
  readonly node: AnyNode;
  readonly compiled: AnyNode;
  /** Whether it was written as `(effect(), value)`, of which `node` is only the last part. */
  readonly isSequence: boolean;
  readonly #texts: { written: string; compiled: string };

  constructor(written: Code, compiled: Code) {
    this.node = unwrapped(written.node);
    this.compiled = unwrapped(compiled.node);
    this.isSequence = written.node.type === 'SequenceExpression';
    this.#texts = { written: written.text, compiled: compiled.text };
  }

  /** The source on one line. */
  get label(): string {
    const source = this.#texts.written.slice(this.node.start, this.node.end);
    return source.replace(/(?:\s\/\/ .*)?\s*\n\s*(?=(\??\.|[)\]])?)/g, (_gap, tight?: string) =>
      tight ? '' : ' ',
    );
  }

  get code(): string {
    return this.#texts.compiled.slice(this.compiled.start, this.compiled.end);
  }

  /** The parts under a key of the node. There are none if the compiler has rewritten this expression. */
  parts(key: string): Term[] {
    const under = (node: AnyNode): AnyNode[] =>
      [Reflect.get(node, key) as AnyNode | AnyNode[] | null]
        .flat()
        .filter((part) => part !== null && part !== undefined);
    const formOf = (node: AnyNode): string =>
      `${node.type} ${String(Reflect.get(node, 'operator'))} ${under(node).length}`;
    if (formOf(this.node) !== formOf(this.compiled)) return [];
    const compiled = under(this.compiled);
    return under(this.node).map(
      (node, index) =>
        new Term(
          { node, text: this.#texts.written },
          { node: compiled[index] as AnyNode, text: this.#texts.compiled },
        ),
    );
  }

  part(key: string): Term | undefined {
    return this.parts(key)[0];
  }
}

/** Whether the source shows the value of an expression already. */
export function isLiteral(wrapped: AnyNode | null): boolean {
  const node = wrapped && unwrapped(wrapped);
  switch (node?.type) {
    case 'Identifier':
      return /^(?:undefined|NaN|Infinity)$/.test(node.name);
    case 'TemplateLiteral':
      return node.expressions.length === 0;
    case 'UnaryExpression':
      return isLiteral(node.argument);
    case 'BinaryExpression':
      return isLiteral(node.left) && isLiteral(node.right);
    case 'ArrayExpression':
      return node.elements.every(isLiteral);
    case 'ObjectExpression':
      return node.properties.every((each) => each.type === 'Property' && isLiteral(each.value));
    default:
      return !node || node.type === 'Literal' || isFunction(node);
  }
}
