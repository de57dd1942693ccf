import type { Block } from '../../report/explanation.js';
import { isError } from '../../values/reading.js';
import type { Call } from '../evidence.js';
import type { Context } from '../explainer.js';
import { headlineOf } from '../sentence.js';
import { thrownBlock } from '../thrown.js';

/** Shows an error that should not be there, as in `expect(error).to.be.null`. Chai prints only its class. */
export function explainAbsent(call: Call, context: Context): Block[] | undefined {
  const { name, subject } = call;
  if (!isError(subject)) return undefined;
  const predicate = name.startsWith('exist') ? 'exist' : `be ${name === 'ok' ? 'truthy' : name}`;
  return [headlineOf(call, context, predicate), thrownBlock('actual', subject, context)];
}
