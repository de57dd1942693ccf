import type { TestResult } from '../../report/report.js';
import { counted, figure } from '../../report/spans.js';
import { WARNINGS } from '../../report/warning-kinds.js';
import { escaped } from '../markup.js';
import { durationText } from '../totals.js';

/** In a run of more tests than this, only the suites with a failure start expanded. */
const MAX_OPEN = 200;

const SIGNS = { passed: '✔', failed: '✖', pending: '–', 'not-run': '○' };

interface Branch {
  title: string;
  children: (Branch | number)[];
  tests: number;
  failing: number;
  warned: number;
}

const newBranch = (title: string): Branch => ({ title, children: [], tests: 0, failing: 0, warned: 0 });

function treeOf(tests: TestResult[]): Branch {
  const root = newBranch('');
  for (const [index, { titlePath, state, warnings }] of tests.entries()) {
    let branch = root;
    for (const title of titlePath.slice(0, -1)) {
      let last = branch.children.at(-1);
      if (typeof last !== 'object' || last.title !== title) branch.children.push((last = newBranch(title)));
      branch = last;
      branch.tests++;
      branch.failing += Number(state === 'failed');
      branch.warned += Number(warnings.length > 0);
    }
    branch.children.push(index);
  }
  return root;
}

/** The most levels of suites to nest; outer levels beyond it are dropped. Browsers limit how deep elements nest. */
const MAX_DEPTH = 100;

/** Renders the tree of suites and tests. `detailsOf` returns the anchor of a test's card. */
export function htmlTree(tests: TestResult[], detailsOf: (test: TestResult) => string | undefined): string {
  const parts: string[] = [];
  function add(node: Branch | number): void {
    if (typeof node === 'number')
      return void parts.push(testRow(tests[node] as TestResult, node + 1, detailsOf));
    const isOpen = tests.length <= MAX_OPEN || node.failing > 0;
    const remarks = [
      node.failing > 0 ? `<span class="fail">${figure(node.failing)} failing</span>` : '',
      node.warned > 0 ? `<span class="warning">${figure(node.warned)} warned</span>` : '',
      counted(node.tests, 'test'),
    ];
    parts.push(
      `<details${isOpen ? ' open' : ''}><summary><b>${escaped(node.title)}</b> <small>${remarks.filter(Boolean).join(' · ')}</small></summary>`,
    );
    for (const child of node.children) add(child);
    parts.push('</details>');
  }
  const shallow = tests.map((test) =>
    test.titlePath.length > MAX_DEPTH ? { ...test, titlePath: test.titlePath.slice(-MAX_DEPTH) } : test,
  );
  for (const child of treeOf(shallow).children) add(child);
  return parts.join('\n');
}

export const statesOf = ({ state, warnings }: TestResult): string =>
  warnings.length > 0 ? `${state} warned` : state;

function testRow(
  test: TestResult,
  number: number,
  detailsOf: (test: TestResult) => string | undefined,
): string {
  const { titlePath, state, assertions, duration, warnings } = test;
  const details = detailsOf(test);
  const remarks = [
    details ? `<a href="#${details}">details</a>` : '',
    ...new Set(warnings.map(({ kind }) => `<span class="warning">${WARNINGS[kind].label}</span>`)),
    assertions > 0 ? counted(assertions, 'assertion') : '',
    state === 'pending' || state === 'not-run' ? state.replace('-', ' ') : durationText(duration),
  ];
  const sign = state === 'passed' && warnings.length > 0 ? '⚠' : SIGNS[state];
  return `<div id="t${number}" class="test" data-state="${statesOf(test)}"><i title="${state}">${sign}</i><a href="#t${number}">${escaped(titlePath.at(-1) ?? '')}</a><small>${remarks.filter(Boolean).join(' · ')}</small></div>`;
}
