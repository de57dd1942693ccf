import { now } from '../../platform/host.js';
import { basename } from '../../platform/paths.js';
import { fieldOf, textOf } from '../../platform/safe-reads.js';
import { timeText } from '../../report/spans.js';
import { commandWithoutSecrets, withoutSecrets } from '../../values/secrets.js';
import { allWork, type Work } from './work-list.js';

/** Work that has not finished, in words. */
export interface OpenWork {
  work: Work;
  resource: object;
  text: string;
  /** When it started: "sent 5 ms ago". */
  since?: string;
  /** Whether it keeps the process alive. */
  holdsProcess: boolean;
  /** For a timer that fires once: the milliseconds until then. */
  dueIn?: number;
  /**
   * A `task` ends by itself, as a request does. A `channel` carries tasks, as a socket does. A `listener` waits for
   * others, as a server does. `closing` is a connection that keeps a server from closing.
   */
  role: 'task' | 'timer' | 'channel' | 'listener' | 'closing';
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
  role: 'task',
  text: `${String(method)} ${withoutSecrets(url)}`,
  since: `sent ${timeText(age)} ago`,
  // Its connection is what holds the process.
  holdsProcess: false,
});

const listener = (noun: string, address: string | undefined): Description | undefined =>
  address ? { role: 'listener', text: `${noun} on ${address}` } : undefined;

/** Describes a handle only while it keeps the process alive. Such a handle tells us nothing else. */
const ifHeld =
  (role: Description['role'], text: string): Describe =>
  (handle) =>
    call(handle, 'hasRef') ? { role, text } : undefined;

const DESCRIBERS: Record<string, Describe> = {
  Timeout(timer, age) {
    const delay = Number(fieldOf(timer, '_idleTimeout'));
    if (fieldOf(timer, '_repeat')) return { role: 'timer', text: `an interval of ${timeText(delay)}` };
    return {
      role: 'timer',
      text: `a timer of ${timeText(delay)}`,
      since: `set ${timeText(age)} ago`,
      dueIn: delay - age,
    };
  },
  HTTPCLIENTREQUEST(request, age) {
    const isOver = fieldOf(request, 'destroyed') || fieldOf(fieldOf(request, 'res'), 'complete');
    if (isOver || !textOf(request, 'method')) return undefined;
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
      role: 'task',
      text: `the child process ${String(fieldOf(child, 'pid'))}: ${commandWithoutSecrets([basename(program), ...args])}`,
    };
  },
  TCPWRAP(handle) {
    const socket = wrapperOf(handle);
    if (fieldOf(socket, 'connecting'))
      return { role: 'channel', text: 'a connection that is not established yet' };
    const [peer, own] = [addressOf(handle, 'getpeername'), addressOf(handle, 'getsockname')];
    const server = fieldOf(socket, 'server');
    if (!peer) return undefined;
    if (!server) return { role: 'channel', text: `a connection to ${peer}` };
    if (fieldOf(server, 'listening')) return listener("a client's connection to the server", own);
    return { role: 'closing', text: `a client's connection, which keeps the server on ${own} from closing` };
  },
  PIPEWRAP(handle) {
    const socket = wrapperOf(handle);
    if (!socket || fieldOf(socket, '_isStdio') || fieldOf(socket, 'destroyed')) return undefined;
    return { role: fieldOf(socket, 'server') ? 'listener' : 'channel', text: 'a pipe or a local socket' };
  },
  TCPSERVERWRAP: (handle) => listener('a server', addressOf(handle, 'getsockname')),
  UDPWRAP: (handle) => listener('a UDP socket', addressOf(handle, 'getsockname')),
  PIPESERVERWRAP: (handle) => listener('a server', textOf(wrapperOf(handle), '_pipeName')),
  WORKER: ifHeld('task', 'a worker thread'),
  MESSAGEPORT: ifHeld('channel', 'a message port'),
  FSEVENTWRAP: ifHeld('listener', 'a file watcher'),
  STATWATCHER: ifHeld('listener', 'a file watcher'),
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

/** Node's own names for all that holds the process. It does not say who started any of it. */
export const activeResources = (): string[] => process.getActiveResourcesInfo();
