import { processState } from '../platform/process-state.js';
import type { Site } from '../platform/site.js';
import { framesOf, type Frame } from '../stacks/frames.js';
import type { Call, Check, Evidence } from './evidence.js';

declare module '../platform/process-state.js' {
  interface ProcessState {
    /** For each copy of Chai in a page, where the first and the last of its own assertions give their verdicts. */
    chaiSpans?: [first: Site, last: Site][];
  }
}

/** The flags whose meaning we know. A plugin that sets any other may have changed what the assertion means. */
const KNOWN_FLAGS = new Set(
  `object message ssfi lockSsfi eql lucid lucidSoft negate deep nested own ordered any all contains doLength itself eventually
  deltaMsgObj initialDeltaValue finalDeltaValue deltaBehavior realDelta`.split(/\s+/),
);

/** The assertions to which Chai's own hand a part of their work, as `deep.equal` does to `eql`. */
const DELEGATES = new Set(['eql', 'property', 'a', 'an', 'assert']);

/** The failed call as the user wrote it. For `assert.deepEqual` and the like, it is the chain that Chai made of it. */
export function writtenCall({ calls, check }: Evidence): Call | undefined {
  const call = calls.findLast(({ name }) => !name.startsWith('assert.'));
  // A plugin may put off setting the flags until the check.
  const later = Object.entries(check?.flags ?? {}).filter(([name, value]) => value && !call?.flags[name]);
  return call && { ...call, flags: { ...call.flags, ...Object.fromEntries(later) } };
}

/**
 * Whether Chai's own code gave the verdict, on the very values of the call and under flags that we know.
 * The call's name proves nothing, since plugins overwrite Chai's methods with other meanings.
 */
export function isChaisVerdict({ calls, check }: Evidence, call: Call | undefined): boolean {
  if (!check) return false;
  const [caller] = framesOf(check.site);
  if (caller?.line === undefined || (caller.origin !== 'runner' && !isInChai(caller))) return false;
  if (!call) return true;
  const inner = calls.filter(({ name }) => !name.startsWith('assert.'));
  return hasKnownFlags(call, check) && isAbout(call, check) && inner.every((each) => isPartOf(call, each));
}

/** A Chai that is bundled or copied into a project has no path that names it, so it is known by its place in a script. */
function isInChai(caller: Frame): boolean {
  const isOrdered = (one: Frame | undefined, other: Frame | undefined): boolean =>
    !!one?.line &&
    !!other?.line &&
    one.file === other.file &&
    (one.line - other.line || (one.column ?? 0) - (other.column ?? 0)) <= 0;
  return (processState.chaiSpans ?? []).some(
    ([first, last]) => isOrdered(framesOf(first)[0], caller) && isOrdered(caller, framesOf(last)[0]),
  );
}

function hasKnownFlags({ name, flags }: Call, check: Check): boolean {
  if (check.hasCustomEquality && (flags['deep'] || name.startsWith('eql'))) return false;
  return Object.entries(flags).every(([flag, value]) => !value || KNOWN_FLAGS.has(flag));
}

const isAbout = ({ name, subject, args }: Call, check: Check): boolean =>
  Object.is(subject, check.flags['object']) && (!name.startsWith('eq') || Object.is(args[0], check.expected));

/** A plugin that only passes a call on to Chai leaves two records of it, with the same arguments. */
const isPartOf = (call: Call, inner: Call): boolean =>
  inner.name === call.name
    ? call.args.every((each, index) => Object.is(each, inner.args[index]))
    : DELEGATES.has(inner.name);
