import { textOf } from '../platform/safe-reads.js';
import { boundaryBefore } from '../platform/graphemes.js';
import { figure } from '../report/spans.js';
import type { Budget } from './budget.js';
import { visible } from './text/visible.js';
import { tagOf } from './reading.js';

/** Prints a primitive or a function. A string is cut to about `room` characters. */
export function printPrimitive(value: unknown, budget: Budget, room = budget.limits.width): string {
  switch (typeof value) {
    case 'string':
      return printString(value, budget, room);
    case 'bigint':
      return `${value}n`;
    case 'function': {
      const isClass = /^class(?:\s+[^\s(]|\s*\{)/.test(Function.prototype.toString.call(value));
      return `[${isClass ? 'class' : tagOf(value)} ${textOf(value, 'name') || '(anonymous)'}]`;
    }
    default:
      return Object.is(value, -0) ? '-0' : String(value);
  }
}

function printString(text: string, budget: Budget, room: number): string {
  if (text.length <= room) return `'${visible(text, "'")}'`;
  const start = text.slice(0, boundaryBefore(text, Math.max(12, room - 24)));
  return budget.leaveOut(`'${visible(start, "'")}…' (${figure(text.length)} characters)`);
}
