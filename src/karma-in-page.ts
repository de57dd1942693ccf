// The script that the Karma plugin puts into the page.
import { startPage } from './setup-page.js';
import { karmaChannel } from './adapters/karma/karma-page.js';

startPage(karmaChannel);
