import { reportPath } from '../platform/paths.js';

const HELPER = /(?:^|[/._-])(?:tests?|specs?|helpers?|support|checks?|assert\w*)(?:$|[/._-])/i;

/** Whether a file's path says that it belongs to the tests. Any other file may be the code under test. */
export const isTestHelper = (file: string): boolean =>
  HELPER.test(reportPath(file).replace(/^.*node_modules\/[^/]*/, ''));
