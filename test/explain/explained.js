import { expect } from 'chai';
import { explainFailure } from '../../build/explain/failure.js';
import { failureText } from '../../build/render/failure-layout.js';

export const SETTINGS = {
  definition: { title: '' },
  maxDiffSize: 8192,
  showDiff: true,
  fullTrace: false,
  hiddenFiles: [],
};
export const explained = (error, settings) =>
  failureText({
    ...explainFailure(error, { ...SETTINGS, ...settings }),
    code: undefined,
    location: undefined,
    stack: [],
  });

/** The explanation of an assertion's failure. Chai is asked to expect it, so it is not swallowed. */
export function of(assertion, settings) {
  let caught;
  expect(() => {
    try {
      assertion();
    } catch (error) {
      throw (caught = error);
    }
  }).to.throw();
  return explained(caught, settings);
}
