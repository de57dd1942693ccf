import * as chai from 'chai';
import { processState } from './platform/process-state.js';

/** Counts the assertions of a further copy of Chai in the page. Without our plugin in the runner, it does nothing. */
export function attach(copy: object): void {
  if (processState.attachInPage?.(copy) === false)
    throw new TypeError("attach() takes the Chai module: import * as chai from 'chai'");
}

attach(chai);
