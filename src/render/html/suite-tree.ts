import { groupBy } from '../../platform/group-by.js';
import { FEW_FAILURES } from '../../report/causes.js';
import { allAssertions, isTest, type Entry } from '../../report/order.js';
import type { TestResult } from '../../report/report.js';
import { counted, figure } from '../../report/spans.js';
import { WARNINGS } from '../../report/warning-kinds.js';
import { escaped } from '../markup.js';
import { durationText } from '../totals.js';
import { cardAnchor, hasCard, type Anchors } from './anchors.js';

/** The tree starts expanded up to this many tests. Beyond that, the suites with a failure do, if few tests fail. */
const MAX_OPEN = 40;

const SIGNS = { passed: '✔', failed: '✖', pending: '–', 'not-run': '○' };

/** The most levels of suites to nest; outer levels beyond it are dropped. Browsers limit how deep elements nest. */
const MAX_DEPTH = 100;

interface Branch {
  title: string;
  isFile?: boolean;
  children: (Branch | TestResult)[];
  /** The tests of this suite and of all suites inside it. */
  tests: TestResult[];
}

const isBranch = (node: Branch | TestResult): node is Branch => !('titlePath' in node);

function treeOf(file: string, tests: TestResult[]): Branch {
  const root: Branch = { title: file, isFile: true, children: [], tests };
  for (const test of tests) {
    let branch = root;
    for (const title of test.titlePath.slice(-MAX_DEPTH, -1)) {
      let last = branch.children.at(-1);
      if (!last || !isBranch(last) || last.title !== title)
        branch.children.push((last = { title, children: [], tests: [] }));
      branch = last;
      branch.tests.push(test);
    }
    branch.children.push(test);
  }
  return root;
}

/** Renders the tree of files, suites and tests, row by row. */
export function* htmlTree(tests: TestResult[], anchors: Anchors): Iterable<string> {
  const failing = tests.filter(({ state }) => state === 'failed');
  const startsOpen = (branch: Branch): boolean =>
    tests.length <= MAX_OPEN ||
    (failing.length <= FEW_FAILURES && branch.tests.some(({ state }) => state === 'failed'));
  function* rowsIn(children: Branch['children']): Iterable<string> {
    for (const child of children) {
      if (!isBranch(child)) {
        yield testRow(child, anchors);
        continue;
      }
      yield suiteHead(child, startsOpen(child));
      yield* rowsIn(child.children);
      yield '</details>';
    }
  }
  if (tests.length === 0) return;
  yield '<div class="card tree">';
  const files = [...groupBy(tests, ({ file }) => file)].map(([file, ofFile]) => treeOf(file, ofFile));
  yield* rowsIn(files.flatMap((branch) => (branch.title === '' ? branch.children : [branch])));
  yield '</div>';
}

function suiteHead(node: Branch, isOpen: boolean): string {
  const failing = node.tests.filter(({ state }) => state === 'failed').length;
  const warned = node.tests.filter(({ warnings }) => warnings.length > 0).length;
  const remarks = [
    failing > 0 ? `<span class="fail">${figure(failing)} failing</span>` : '',
    warned > 0 ? `<span class="warning">${figure(warned)} warned</span>` : '',
    counted(node.tests.length, 'test'),
  ];
  return `<details${node.isFile ? ' class="file"' : ''}${isOpen ? ' open' : ''}><summary><b>${escaped(node.title)}</b> <small>${remarks.filter(Boolean).join(' · ')}</small></summary>`;
}

export const statesOf = (entry: Entry): string =>
  isTest(entry) ? entry.state + (entry.warnings.length > 0 ? ' warned' : '') : 'failed';

function testRow(test: TestResult, anchors: Anchors): string {
  const { titlePath, state, duration, warnings } = test;
  const assertions = allAssertions(test);
  const remarks = [
    hasCard(test) ? `<a href="#${cardAnchor(anchors, test)}">details</a>` : '',
    ...new Set(warnings.map(({ kind }) => `<span class="warning">${WARNINGS[kind].label}</span>`)),
    assertions > 0 ? counted(assertions, 'assertion') : '',
    state === 'pending' || state === 'not-run' ? state.replace('-', ' ') : durationText(duration),
  ];
  const sign = state === 'passed' && warnings.length > 0 ? '⚠' : SIGNS[state];
  return `<div id="${anchors.get(test)}" class="test" data-ms="${duration}" data-state="${statesOf(test)}"><i title="${state}">${sign}</i><a href="#${anchors.get(test)}">${escaped(titlePath.at(-1) ?? '')}</a><small>${remarks.filter(Boolean).join(' · ')}</small></div>`;
}
