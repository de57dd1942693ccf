import type { Scene } from './scene.js';
import { isLiteral, type Term } from './terms.js';

/** V8 refuses these calls, but they change no value of the user's. */
const HARMLESS = /^(?:performance\.now|Math\.random)\(\)$/;

/** The parts of the expressions that do nothing but evaluate those parts. */
const PARTS: Record<string, string[] | undefined> = {
  Identifier: [],
  BinaryExpression: ['left', 'right'],
  TemplateLiteral: ['expressions'],
  ArrayExpression: ['elements'],
};

/**
 * The offset in the source at which the last possible side effect of a term ends, or -1 if it has none.
 * What stands before that offset may have another value now than the assertion saw.
 */
export function lastEffectIn(term: Term, scene: Scene): number {
  const { node, compiled } = term;
  if (isLiteral(node) || HARMLESS.test(term.label) || scene.read(term)) return -1;
  const keys =
    node.type === 'UnaryExpression' && node.operator !== 'delete' ? ['argument'] : PARTS[node.type];
  if (!keys || node.type !== compiled.type) return node.end;
  return Math.max(-1, ...keys.flatMap((key) => term.parts(key)).map((part) => lastEffectIn(part, scene)));
}
