import { answerIn, messageOf, type Connection } from '../../platform/browser/connection.js';

interface Channel {
  send: (message: string) => void;
  /** The browser's own screenshot as Base64, if the launcher can take one. */
  screenshot: () => Promise<string | undefined>;
}

/** The page's way to our middleware. `beforeLeaving` is called when the page reloads or navigates. */
export function sessionChannel(connection: Connection, beforeLeaving: () => void): Channel {
  const [request, beacon] = [fetch.bind(globalThis), navigator.sendBeacon.bind(navigator)];
  const type = 'application/json';
  let isLeaving = false;
  addEventListener('pagehide', () => {
    isLeaving = true;
    beforeLeaving();
  });
  return {
    send(message) {
      const body = messageOf('events', message);
      // A page that is leaving may no longer wait for a request.
      if (isLeaving) beacon(connection.url, new Blob([body], { type }));
      else connection.post(body);
    },
    async screenshot() {
      const options = { method: 'POST', headers: { 'Content-Type': type }, body: messageOf('screenshot') };
      return answerIn(await (await request(connection.url, options)).text()) as string | undefined;
    },
  };
}
