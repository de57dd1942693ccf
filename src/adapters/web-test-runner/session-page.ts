import { answerIn, messageOf, type OpenChannel } from '../../platform/browser/connection.js';

/** The page's way to our middleware. */
export const sessionChannel: OpenChannel = (flush, connection) => {
  const [request, beacon] = [fetch.bind(globalThis), navigator.sendBeacon.bind(navigator)];
  const type = 'application/json';
  let isLeaving = false;
  addEventListener('pagehide', () => {
    isLeaving = true;
    flush();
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
};
