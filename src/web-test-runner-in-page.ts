// The script that `withLucid` puts into each page of Web Test Runner.
// oxlint-disable-next-line no-unassigned-import -- it must run before any other module loads
import './platform/browser/connect.js';
import { sessionChannel } from './adapters/web-test-runner/session-page.js';
import { Outbox } from './features/in-page/outbox.js';
import type { Connection } from './platform/browser/connection.js';
import { processState } from './platform/process-state.js';
import { startPage } from './setup-page.js';

const connection = processState.connection as Connection;
const { send, screenshot } = sessionChannel(connection, () => outbox.flush());
const outbox: Outbox = new Outbox(send);
startPage(connection, outbox, screenshot);
