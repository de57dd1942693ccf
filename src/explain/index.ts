export { contrastTexts } from '../values/text/text-diff.js';
export { unequalBlocks } from './assertions/equal.js';
export { comparisonBlocks } from './comparison.js';
export { criteriaBlocks, criteriaText } from './criteria-blocks.js';
export { explainFailure } from './failure.js';
export { expectation, labelled, mention, subjectOf } from './explainer.js';
export { thrownBlock } from './thrown.js';
