import { host } from './host.js';
import { onDemand } from './modules.js';

const threads = onDemand<typeof import('node:worker_threads')>('node:worker_threads');

/** Whether another program started this code with a channel to talk to it, as a process or as a thread. */
export const isWorkerOfTool = (): boolean => process.connected === true || !threads().isMainThread;

/** Differs between all processes and threads that run now. */
export const workerId = (): string => [host.pid, threads().threadId || []].flat().join('t');
