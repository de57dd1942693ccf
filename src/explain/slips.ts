import { types } from 'node:util';
import { hasClass } from '../criteria/check.js';
import type { ErrorClass } from '../criteria/criteria.js';
import { typeText } from '../diff/show/nouns.js';
import { classNameOf, isComposite, isError } from '../diff/values.js';
import { textOf } from '../platform/errors.js';
import type { Block } from '../report/explanation.js';
import { framesOf } from '../sources/frames.js';
import { sourceOf } from '../sources/source-files.js';
import { originalFrame } from '../sources/source-maps.js';
import { hint } from './sentence.js';

export const CALL_FOR_FUNCTION = hint(
  'Pass the function, not the result of calling it:',
  'expect(() => f(x)).to.throw()',
);

export const PROMISE_FOR_FUNCTION = hint(
  'An async function rejects its promise, and never throws. With',
  'chai-as-promised: await expect(f(x)).to.be.rejectedWith(…)',
);

/** `expect(f(x)).to.throw()`: the error escapes before Chai is called, so only the source tells. */
export function slipInSource(error: unknown): Block[] {
  const isSlip = framesOf(error).some((frame) => {
    if (frame.origin !== 'user') return false;
    const { file, line = 0 } = originalFrame(frame);
    const text = sourceOf(file)?.line(line) ?? '';
    return (
      text.length < 300 &&
      /\bexpect\((?:new )?[\w$.]+\(.*\)\)(?:\.to|\.be)+\.throws?\(|\bassert\.throws\([\w$.]+\(/.test(text) &&
      !/=>|function|\.bind\(/.test(text.slice(text.search(/\b(?:expect|assert)\b/)))
    );
  });
  return isSlip ? [CALL_FOR_FUNCTION] : [];
}

/** Why an error may be of the wrong class though it looks right. */
export function classSlip(thrown: unknown, errorClass: ErrorClass | undefined): Block[] {
  if (!isError(thrown))
    return [hint(`This is ${typeText(thrown)}, not an Error: it has no class or stack to check.`)];
  if (!errorClass || hasClass(thrown, errorClass) || !hasClassNamed(thrown, textOf(errorClass, 'name')))
    return [];
  if (types.isNativeError(thrown) && !hasClass(thrown, Error)) {
    return [
      hint(
        'The error comes from another realm (a vm context, jsdom), which has',
        'classes of its own. Check its name or message instead.',
      ),
    ];
  }
  return [
    hint(
      'These are two classes of the same name. Is the module loaded twice,',
      'or installed in two versions?',
    ),
  ];
}

function hasClassNamed(error: object, name: string | undefined): boolean {
  for (let at: unknown = error; isComposite(at); at = Object.getPrototypeOf(at))
    if (classNameOf(at) === name) return true;
  return false;
}
