import { now } from '../../platform/host.js';
import { basename } from '../../platform/paths.js';
import { fieldOf, textOf } from '../../platform/safe-reads.js';
import { timeText } from '../../report/spans.js';
import { withoutSecrets } from '../../values/secrets.js';
import { allWork, type Work } from './open-work.js';

/** Work that has not finished, in words. */
export interface OpenWork {
  work: Work;
  resource: object;
  text: string;
  /** Whether it keeps the process alive. */
  holdsProcess: boolean;
  /** For a timer that fires once: the milliseconds until then. */
  dueIn?: number;
  /** A server or a watcher waits for others, and has no end of its own. */
  isPassive?: boolean;
}

type Description = Omit<OpenWork, 'work' | 'resource' | 'holdsProcess'> & { holdsProcess?: boolean };
type Describe = (resource: object, age: number) => Description | undefined;

// These read fields of Node's timers, handles and requests, which have no public form.

const call = (resource: object, name: string, ...args: unknown[]): unknown =>
  (fieldOf(resource, name) as ((...all: unknown[]) => unknown) | undefined)?.apply(resource, args);

/** The JavaScript object that wraps a native handle. */
function wrapperOf(handle: object): unknown {
  const key = Object.getOwnPropertySymbols(handle).find(({ description }) => description === 'owner_symbol');
  return key && fieldOf(handle, key);
}

function addressOf(handle: object, method: string): string | undefined {
  const found: { address?: string; port?: number } = {};
  call(handle, method, found);
  if (!found.port) return undefined;
  return ['::', '0.0.0.0'].includes(found.address ?? '')
    ? `port ${found.port}`
    : `${found.address}:${found.port}`;
}

const requestText = (method: unknown, url: string, age: number): Description => ({
  text: `${String(method)} ${withoutSecrets(url)}, sent ${timeText(age)} ago`,
  // Its connection is what holds the process.
  holdsProcess: false,
});

const passive = (text: string | undefined): Description | undefined =>
  text ? { text, isPassive: true } : undefined;

const DESCRIBERS: Record<string, Describe> = {
  Timeout(timer, age) {
    const delay = Number(fieldOf(timer, '_idleTimeout'));
    if (fieldOf(timer, '_repeat')) return { text: `an interval of ${timeText(delay)}` };
    return { text: `a timer of ${timeText(delay)}, set ${timeText(age)} ago`, dueIn: delay - age };
  },
  HTTPCLIENTREQUEST(request, age) {
    if (fieldOf(request, 'destroyed') || fieldOf(fieldOf(request, 'res'), 'complete')) return undefined;
    const host = (call(request, 'getHeader', 'host') as string | undefined) ?? textOf(request, 'host');
    return requestText(
      fieldOf(request, 'method'),
      `${textOf(request, 'protocol')}//${host}${textOf(request, 'path')}`,
      age,
    );
  },
  FETCH(request, age) {
    if (fieldOf(request, 'completed') || fieldOf(request, 'aborted')) return undefined;
    const origin = String(fieldOf(request, 'origin')).replace(/\/$/, '');
    return requestText(fieldOf(request, 'method'), origin + textOf(request, 'path'), age);
  },
  PROCESSWRAP(handle) {
    const child = wrapperOf(handle);
    if (fieldOf(child, 'exitCode') !== null || fieldOf(child, 'signalCode') !== null) return undefined;
    const [program = '', ...args] = fieldOf(child, 'spawnargs') as string[];
    return {
      text: `the child process ${String(fieldOf(child, 'pid'))}: ${withoutSecrets([basename(program), ...args].join(' '))}`,
    };
  },
  TCPWRAP(handle) {
    const socket = wrapperOf(handle);
    if (fieldOf(socket, 'connecting')) return { text: 'a connection that is not established yet' };
    const peer = addressOf(handle, 'getpeername');
    if (!peer) return undefined;
    if (!fieldOf(socket, 'server')) return { text: `a connection to ${peer}` };
    return passive(`a client's connection to the server on ${addressOf(handle, 'getsockname')}`);
  },
  TCPSERVERWRAP: (handle) => passive(addressOf(handle, 'getsockname')?.replace(/^/, 'a server on ')),
  UDPWRAP: (handle) => passive(addressOf(handle, 'getsockname')?.replace(/^/, 'a UDP socket on ')),
  PIPESERVERWRAP: (handle) => passive(textOf(wrapperOf(handle), '_pipeName')?.replace(/^/, 'a server on ')),
  WORKER: (handle) => (call(handle, 'hasRef') ? { text: 'a worker thread' } : undefined),
  FSEVENTWRAP: (handle) => (call(handle, 'hasRef') ? passive('a file watcher') : undefined),
  STATWATCHER: (handle) => (call(handle, 'hasRef') ? passive('a file watcher') : undefined),
};

export function openWork(): OpenWork[] {
  // A timer that is refreshed is announced again, and its latest start counts.
  const latest = new Map(allWork().map((work) => [work.resource.deref(), work]));
  return [...latest].flatMap(([resource, work]) => {
    try {
      const found = resource && DESCRIBERS[work.type]?.(resource, now() - work.startedAt);
      return found ? { work, resource, holdsProcess: call(resource, 'hasRef') === true, ...found } : [];
    } catch {
      // A handle that has been closed may refuse its methods.
      return [];
    }
  });
}

/** Whether Node waits for a file operation, an immediate, a DNS lookup or the like. It does not say whose that is. */
export const hasOtherRequests = (): boolean =>
  process.getActiveResourcesInfo().some((name) => /Req|Immediate/.test(name));
