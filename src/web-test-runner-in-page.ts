// The script that `withLucid` puts into each page of Web Test Runner.
import { startPage } from './setup-page.js';
import { sessionChannel } from './adapters/web-test-runner/session-page.js';

startPage(sessionChannel);
