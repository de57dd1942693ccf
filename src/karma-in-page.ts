// The script that the Karma plugin puts into the page.
// oxlint-disable-next-line no-unassigned-import -- it must run before any other module loads
import './platform/browser/connect.js';
import { karmaChannel } from './adapters/karma/karma-page.js';
import { Outbox } from './features/in-page/outbox.js';
import type { Connection } from './platform/browser/connection.js';
import { processState } from './platform/process-state.js';
import { startPage } from './setup-page.js';

const outbox: Outbox = new Outbox(karmaChannel(() => outbox.flush()));
startPage(processState.connection as Connection, outbox);
