import { fixture, project } from '../support/project.js';

/** One line of set-up, and then the tests that must be reported as under Node. */
export const sharedSpec = (head) => `${head}\n${fixture('in-page.js')}`;

const withoutColumns = (block) => JSON.parse(JSON.stringify(block).replace(/(\.js:\d+):\d+/g, '$1'));

/** All of a report's tests but their times, their stacks, and what only Node can add. Engines differ on columns. */
export function essenceOf({ tests, hookFailures }) {
  const place = (location) => `${location.file}:${location.line}`;
  const told = (failure) =>
    failure && {
      at: failure.location && place(failure.location),
      code: failure.code?.lines,
      // A thrown error's own frames come after its first line.
      explanation: failure.explanation.map((block) => withoutColumns(block.lines ? block.lines[0] : block)),
    };
  return [...tests, ...hookFailures]
    .filter(({ titlePath }) => titlePath.includes('in a page'))
    .map(({ titlePath, file, state, assertions, warnings = [], failure }) => ({
      title: titlePath.at(-1),
      file,
      state,
      assertions,
      warnings: warnings.map(({ kind, location }) => `${kind} ${place(location)}`),
      failure: told(failure),
    }));
}

let underNode;

export function essenceUnderNode() {
  const files = { 'test/shared.js': sharedSpec("import { assert, expect } from 'chai';") };
  return (underNode ??= project(files)
    .lucid(['-O', 'values=false,logs=untouched'])
    .then(({ report }) => essenceOf(report)));
}
