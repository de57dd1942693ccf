// Connects the page to Node. It is the first module of the page's script, since the others read the settings as they load.
import { PAGE_FOLDER, type PageSettings } from '../page-protocol.js';
import { processState } from '../process-state.js';
import { answerIn, messageOf, type Connection } from './connection.js';

// Tests replace XMLHttpRequest and its methods, and change the page's address.
const Request = XMLHttpRequest;
// oxlint-disable-next-line unbound-method -- each is called on a request
const { open, send, setRequestHeader } = Request.prototype;
const folder = new URL('.', location.href).href;
const url = new URL(`.${PAGE_FOLDER}/ask${location.search}`, folder).href;

function post(body: string): string {
  const request = new Request();
  open.call(request, 'POST', url, false);
  setRequestHeader.call(request, 'Content-Type', 'application/json');
  send.call(request, body);
  return request.responseText;
}

const settings = answerIn(post(messageOf('settings'))) as PageSettings;
export const connection: Connection = (processState.connection = { folder, url, settings, post });
processState.servedFolder = settings.root;
