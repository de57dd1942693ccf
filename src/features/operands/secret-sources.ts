import type { AnyNode } from 'acorn';
import type { Frame } from '../../stacks/frames.js';
import { sourceOf } from '../../stacks/source-files.js';
import { isFunction, unwrapped } from '../../syntax/tree.js';
import { isSecretName } from '../../values/secrets.js';
import { boundBy, declaratorsIn } from '../../syntax/bindings.js';
import { isLiteral } from './terms.js';

/** Uses of the word "key" that name no secret: `Object.keys(x)`, `x[key]`, `x.get(key)`. */
const LOOKUPS = /\.keys\(|\[key\]|\.(?:get|has)\(key\)/g;

/** `process.env` as a whole, and not one variable of it. */
const WHOLE_ENVIRONMENT = /(?:\bprocess\.env|\(env)\b(?!\??\.|\[)/;

/** A position in the user's source, with the nodes that hold it, from the innermost outwards. */
export interface Place {
  source: Frame;
  nodes: AnyNode[];
}

/** Whether the source of an expression says that its value is a secret, or is made from one. */
export const readsSecret = (source: string, secretVariables: string[] = []): boolean =>
  WHOLE_ENVIRONMENT.test(source) ||
  isSecretName(source.replace(LOOKUPS, ' ')) ||
  usesVariable(source, secretVariables);

export const usesVariable = (source: string, names: string[]): boolean =>
  source.match(/(?<![\w$]|[^.]\.)[\w$]+/g)?.some((name) => names.includes(name)) ?? false;

/**
 * The variables at the first place that hold a secret under a plain name: `given` after `const given = user.password`,
 * or in `function check(given)` if the next place calls `check(user.password)`.
 */
export function secretVariablesAt([place, ...callers]: Place[]): string[] {
  if (!place) return [];
  const names = secretParameters(place, callers);
  for (const { id, init } of place.nodes.toReversed().flatMap(declaratorsIn)) {
    // The result of a call, as in `await logIn(password)`, is seldom the secret itself.
    const isAlias = init && /^(?:Identifier|MemberExpression)$/.test(unwrapped(init).type);
    if (isAlias && id.type === 'Identifier' && isSecretNode(init, place, names)) names.push(id.name);
  }
  return names;
}

function secretParameters({ nodes }: Place, callers: Place[]): string[] {
  const [own, [caller]] = [nodes.find(isFunction), callers];
  const call = caller?.nodes.find((node) => node.type === 'CallExpression');
  if (!own || !('params' in own) || !caller || !call) return [];
  const outer = secretVariablesAt(callers);
  // A spread or a rest parameter leaves open which argument goes where.
  const isByPosition = ![...call.arguments, ...own.params].some(({ type }) => /^(?:Spread|Rest)/.test(type));
  return own.params
    .filter((_, index) =>
      (isByPosition ? call.arguments.slice(index, index + 1) : call.arguments).some((arg) =>
        isSecretNode(arg, caller, outer),
      ),
    )
    .flatMap(boundBy)
    .map(({ name }) => name);
}

const isSecretNode = (node: AnyNode, { source }: Place, known: string[]): boolean =>
  !isLiteral(node) && readsSecret(sourceOf(source.file)?.text.slice(node.start, node.end) ?? '', known);
