import { loadFile } from '../../platform/modules.js';
import { hasLoadedBuiltin } from '../../platform/node-modules.js';
import { fieldOf } from '../../platform/safe-reads.js';
import { currentMoments, needsPatch, type Library } from './library.js';

/**
 * Wrapping `assert.ok` would change its message, since Node reads its caller's source, and a bare `assert(x)` cannot be
 * wrapped. But each AssertionError assigns its `operator`, after `actual` and `expected`, and a setter hears that.
 */
export const nodeAssert: Library = () => {
  if (!hasLoadedBuiltin('assert')) return;
  const prototype = fieldOf(fieldOf(loadFile('node:assert'), 'AssertionError'), 'prototype');
  if (!needsPatch(prototype)) return;
  Reflect.defineProperty(prototype, 'operator', {
    configurable: true,
    set(this: object, value: unknown) {
      Reflect.defineProperty(this, 'operator', {
        value,
        writable: true,
        enumerable: true,
        configurable: true,
      });
      currentMoments()?.assertionFails.emit(this, {
        library: 'node:assert',
        name: typeof value === 'string' ? value : '',
        subject: fieldOf(this, 'actual'),
        args: [fieldOf(this, 'expected')],
      });
    },
  });
};
