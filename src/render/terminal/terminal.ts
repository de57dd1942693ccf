import type { Options } from '../../options/options.js';
import { groupByCause, leadsWithCauses } from '../../report/causes.js';
import type { Collector } from '../../report/collector.js';
import type { RunEvent } from '../../report/events.js';
import type { Failure } from '../../report/explanation.js';
import { entriesOf, failuresOfEntry, warningsOf, type Entry } from '../../report/order.js';
import type { Report, TestResult } from '../../report/report.js';
import { dim, line } from '../../report/spans.js';
import type { Warning } from '../../report/warning-kinds.js';
import { dotsView } from './dots-view.js';
import { causeSections, causeTable, failureSections, repeatsIn, type Numbered } from './failure-list.js';
import { progressView } from './progress-view.js';
import { Screen } from './screen.js';
import { specView } from './spec-view.js';
import { summaryLines } from './summary.js';
import type { View } from './view.js';
import { warningLines } from './warning-list.js';

export interface TerminalSettings {
  view: Options['view'];
  color: boolean | undefined;
  inlineDiffs: boolean;
  total: () => number | undefined;
  /** Whether to print every failure in full, and how the user asks for that. */
  showAll: { isOn: boolean; option: string };
}

/** Output is batched in a run of more tests than this, where a write per test costs more than assertion counting. */
const LONG_RUN = 2000;

const VIEWS = { spec: specView, dots: dotsView, failures: progressView };

/** Prints the terminal report of a live run or a saved run. */
export class Terminal {
  readonly #screen: Screen;
  readonly #view: View;
  readonly #inlineDiffs: boolean;
  readonly #stopBatching: (() => void) | undefined;
  readonly #stopListening: (() => void) | undefined;
  readonly #failures: Numbered[] = [];
  readonly #showAll: TerminalSettings['showAll'];
  readonly #others = { isLineOpen: false };

  constructor({ view, color, inlineDiffs, total, showAll }: TerminalSettings) {
    this.#screen = new Screen(color);
    const isLong = !this.#screen.isTerminal && view === 'spec' && (total() ?? 0) > LONG_RUN;
    this.#stopBatching = isLong ? this.#screen.batch() : undefined;
    this.#view = VIEWS[view](this.#screen, total);
    this.#inlineDiffs = inlineDiffs;
    this.#showAll = showAll;
    if (!this.#view.leaveLine) return;
    this.#stopListening = this.#screen.beforeOthersWrite((endsLine) => {
      this.#view.leaveLine?.();
      this.#others.isLineOpen = !endsLine;
    });
  }

  /** Shows an event that the collector has just recorded. */
  show(event: RunEvent, collector: Collector): void {
    if (event.kind === 'suite') this.#view.suite?.(event.titlePath);
    else if (event.kind === 'test') this.#add(collector.testById(event.id) ?? event.test, event.test.failure);
    else if (event.kind === 'hook-failure')
      this.#add(collector.report.hookFailures.at(-1) as Entry, event.hook.failure);
  }

  replay(report: Report): void {
    for (const entry of entriesOf(report)) {
      const failures = failuresOfEntry(entry);
      for (const failure of failures.length > 0 ? failures : [undefined]) this.#add(entry, failure);
    }
    this.end(report);
  }

  end(report: Report): void {
    const screen = this.#screen;
    const style = { color: screen.color, inlineDiffs: this.#inlineDiffs, width: screen.width };
    this.#view.leaveLine?.();
    this.#stopListening?.();
    this.#stopBatching?.();
    const causes = groupByCause(this.#failures);
    const hasTable = leadsWithCauses(causes);
    const head = [
      ...summaryLines(report, hasTable ? causes.length : undefined),
      ...(hasTable ? causeTable(causes, style) : []),
      ...warningLines(warningsOf(report)),
    ];
    screen.print(head);
    const { isOn, option } = this.#showAll;
    if (isOn)
      screen.printAll(
        failureSections(
          this.#failures.map((each) => [each]),
          style,
          option,
        ),
      );
    else if (hasTable) screen.printAll(causeSections(causes, style, option, head.length));
    else screen.printAll(failureSections(repeatsIn(this.#failures), style, option));
    if (report.why) screen.print([line('  ', dim(`find the change: ${report.why}`)), []]);
  }

  showAfterEnd(test: TestResult | undefined, warning: Warning): void {
    this.#screen.print(warningLines([{ ...warning, test }]));
  }

  #add(entry: Entry, failure: Failure | undefined): void {
    const number = this.#failures.length + 1;
    this.#view.entry(entry, failure && this.#failures.push({ entry, failure, number }), this.#others);
  }
}
