import { isObject } from '../../platform/safe-reads.js';
import type { Block } from '../../report/explanation.js';
import { line, textBlock, type Part } from '../../report/spans.js';
import { field } from '../../values/difference.js';
import { keysOf, read } from '../../values/reading.js';
import {
  headlineOf,
  hint,
  isShort,
  labelled,
  mention,
  type CallExplainer,
  type Context,
} from '../explainer.js';
import { nearestName } from '../nearest.js';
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

interface Trail {
  steps: PropertyKey[];
  /** How many of the steps exist, and the value after the last of those. */
  reached: number;
  value: unknown;
}

/** Splits a Chai property path such as `a.b[1]` into keys. A backslash escapes a dot or a bracket. */
function stepsIn(path: string): PropertyKey[] {
  return Array.from(path.matchAll(/\[(\d+)\]|(?:\\[.[\]]|[^.[]|\[(?!\d+\]))+/g), ([name, index]) =>
    index === undefined ? name.replace(/\\([.[\]])/g, '$1') : Number(index),
  );
}

/** Follows a name as Chai's `property` does under its `nested` and `own` flags. */
export function follow(subject: unknown, name: PropertyKey, flags: Readonly<Record<string, unknown>>): Trail {
  const steps = flags['nested'] ? stepsIn(String(name)) : [name];
  let value = subject;
  for (const [reached, key] of steps.entries()) {
    const holder = Object(value) as object;
    const isThere =
      value !== null && value !== undefined && (flags['own'] ? Object.hasOwn(holder, key) : key in holder);
    if (!isThere) return { steps, reached, value };
    value = read(holder, key);
  }
  return { steps, reached: steps.length, value };
}
