import { field } from '../../values/difference.js';
import { pathText } from '../../values/show/by-paths.js';
import { keysOf } from '../../values/reading.js';
import type { Call } from '../evidence.js';
import { isObject } from '../../platform/safe-reads.js';
import type { Block } from '../../report/explanation.js';
import { line, textBlock } from '../../report/spans.js';
import type { Context } from '../explainer.js';
import { nearestName } from '../nearest.js';
import { follow, type Trail } from '../property-path.js';
import { expectation, hint, isShort, labelled, mention, subjectOf } from '../sentence.js';
import { unequalBlocks } from './equal.js';

export function explainProperty(
  { name, subject, args, flags: given }: Call,
  context: Context,
): Block[] | undefined {
  const flags = name === 'property' ? given : { ...given, own: true };
  const [key, expected] = args;
  const isKey = typeof key === 'string' || typeof key === 'number' || typeof key === 'symbol';
  if (!isKey || subject === null || subject === undefined || (flags['nested'] && flags['own']))
    return undefined;
  const trail = follow(subject, key, flags);
  const kind = ['deep', 'own', 'nested'].filter((flag) => flags[flag]).map((flag) => `${flag} `);
  const property = line(`have ${kind.join('')}property `, mention(key, context));
  const headline = (...rest: Parameters<typeof line>): Block =>
    expectation(subjectOf(subject, context), flags['negate'], property, ...rest);
  if (trail.reached < trail.steps.length) return [headline(), ...deadEndBlocks(trail, context)];
  const value =
    args.length < 2
      ? []
      : isShort(expected, context)
        ? line(' of ', mention(expected, context))
        : line(' of the given value');
  if (flags['negate']) return [headline(value), labelled('it is', trail.value, context)];
  const { count, blocks } = unequalBlocks(trail.value, expected, flags['deep'] === true, context);
  return [headline(value, count), ...blocks];
}

/** Shows where a property path stopped, the value at that point, and a hint at the key that may have been meant. */
function deadEndBlocks({ steps, reached, value }: Trail, context: Context): Block[] {
  const { printer } = context;
  const key = steps[reached];
  const place = reached === 0 ? 'it' : pathText(steps.slice(0, reached).map(field), printer);
  const blocks = [
    ...(reached > 0
      ? [textBlock(line(`the path ends at ${place}, which has no `, mention(key, context)))]
      : []),
    labelled(`${place} is`, value, context),
  ];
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
