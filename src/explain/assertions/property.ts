import { field } from '../../values/difference.js';
import { keysOf } from '../../values/reading.js';
import { isObject } from '../../platform/safe-reads.js';
import type { Block } from '../../report/explanation.js';
import { line, textBlock, type Part } from '../../report/spans.js';
import type { CallExplainer, Context } from '../explainer.js';
import { nearestName } from '../nearest.js';
import { follow, type Trail } from '../property-path.js';
import { headlineOf, hint, isShort, labelled, mention } from '../sentence.js';
import { unequalBlocks } from './equal.js';

export const explainProperty: CallExplainer = (call, context) => {
  const { name, subject, args } = call;
  const flags = name === 'property' ? call.flags : { ...call.flags, own: true };
  const [key, expected] = args;
  const isKey = typeof key === 'string' || typeof key === 'number' || typeof key === 'symbol';
  if (!isKey || subject === null || subject === undefined || (flags['nested'] && flags['own']))
    return undefined;
  const trail = follow(subject, key, flags);
  const kind = ['deep', 'own', 'nested'].filter((flag) => flags[flag]).map((flag) => `${flag} `);
  const property = line(`have ${kind.join('')}property `, mention(key, context));
  const headline = (...rest: Part[]) => headlineOf(call, context, property, ...rest);
  if (trail.reached < trail.steps.length) return [headline(), ...deadEndBlocks(trail, context)];
  const wanted = isShort(expected, context) ? mention(expected, context) : 'the given value';
  const value = args.length < 2 ? [] : line(' of ', wanted);
  if (flags['negate']) return [headline(value), labelled('it is', trail.value, context)];
  const { count, blocks } = unequalBlocks(trail.value, expected, flags['deep'] === true, context);
  return [headline(value, count), ...blocks];
};

/** Shows where a property path stopped, the value at that point, and a hint at the key that may have been meant. */
function deadEndBlocks({ steps, reached, value }: Trail, context: Context): Block[] {
  const { printer } = context;
  const key = steps[reached];
  const place = reached === 0 ? 'it' : printer.path(steps.slice(0, reached).map(field));
  const blocks = [labelled(`${place} is`, value, context)];
  if (reached > 0)
    blocks.unshift(textBlock(line(`the path ends at ${place}, which has no `, mention(key, context))));
  if (!isObject(value) || key === undefined) return blocks;
  if (key in value) return [...blocks, hint('The property is there, but inherited.')];
  const near = Array.isArray(value)
    ? undefined
    : nearestName(key, [...keysOf(value), ...methodNamesOf(value)]);
  return near === undefined ? blocks : [...blocks, hint(`The nearest key is ${printer.inline(near)}.`)];
}

function methodNamesOf(value: object): string[] {
  const prototype: unknown = Object.getPrototypeOf(value);
  return isObject(prototype) && prototype !== Object.prototype ? Object.getOwnPropertyNames(prototype) : [];
}
