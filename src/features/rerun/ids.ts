import { testsIn } from '../../adapters/mocha/mocha-internals.js';
import type { Run } from '../../adapters/mocha/run.js';
import { passesFilter, runOnly } from '../../adapters/mocha/selection.js';
import { libraries } from '../../platform/libraries.js';
import { reportPath } from '../../platform/paths.js';

/** The id of a suite, or of a test. `twins` is the number of earlier tests in the file with the same titles. */
export const idFor = (file: string, titlePath: string[], twins?: number): string =>
  libraries
    .crypto()
    .createHash('sha256')
    .update(JSON.stringify([file, titlePath, twins]))
    .digest('hex')
    .slice(0, 10);

/** Runs only the test that the `rerun` option names, or the tests of the named suite that pass the run's filter. */
export function selectById(run: Run): void {
  const seen = new Map<string, number>();
  const tests = testsIn(run.root).filter((test) => {
    const [file, titlePath] = [reportPath(test.file ?? ''), test.titlePath()];
    const key = JSON.stringify([file, titlePath]);
    const twins = seen.get(key) ?? 0;
    seen.set(key, twins + 1);
    if (idFor(file, titlePath, twins) === run.options.rerun) return true;
    const isInSuite = titlePath.some(
      (_, depth) => idFor(file, titlePath.slice(0, depth)) === run.options.rerun,
    );
    return isInSuite && passesFilter(run, test);
  });
  runOnly(run, tests);
}
