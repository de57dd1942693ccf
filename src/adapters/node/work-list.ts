import { subscribe } from 'node:diagnostics_channel';
import type { Attempt, HookRun } from '../../observe/attempt.js';
import { currentStarter } from '../../observe/scope.js';
import { onNewResource } from '../../platform/async-resources.js';
import { guarded } from '../../platform/guard.js';
import { now } from '../../platform/host.js';
import { Weak } from '../../platform/originals.js';
import { processState } from '../../platform/process-state.js';
import { fieldOf, isObject } from '../../platform/safe-reads.js';
import { withoutStubs } from '../../platform/stubs.js';

/** A timer, socket, request or child process, with what started it. */
export interface Work {
  /** Node's name for this kind of async resource, or FETCH. */
  type: string;
  resource: WeakRef<object>;
  /** Undefined outside tests and hooks, such as while the specs load. */
  starter: Attempt | HookRun | undefined;
  startedAt: number;
}

declare module '../../platform/process-state.js' {
  interface ProcessState {
    work?: { all: Work[]; sweepAt: number };
  }
}

/** The shortest list to sweep of finished work. After a sweep, the next comes when the list has doubled. */
const MIN_SWEEP = 500;

/** A resource, or the request itself in place of Node's record of it. A mock may have no such record. */
export const workOf = (type: string, resource: object): object =>
  (type === 'HTTPCLIENTREQUEST' && (fieldOf(resource, 'req') as object | undefined)) || resource;

/** Starts to keep a list of open work. The list holds nothing alive. */
export function watchWork(): void {
  if (processState.work) return;
  const work = (processState.work = { all: [] as Work[], sweepAt: MIN_SWEEP });
  function add(type: string, resource: object): void {
    // No `push`: a test may be spying on it.
    work.all[work.all.length] = {
      type,
      resource: new Weak(resource),
      starter: currentStarter(),
      startedAt: now(),
    };
    if (work.all.length < work.sweepAt) return;
    work.all = withoutStubs(() => work.all.filter(mayBeOpen));
    work.sweepAt = Math.max(MIN_SWEEP, 2 * work.all.length);
  }
  onNewResource((type, resource) => {
    // Most resources are of these two types, which end by themselves.
    if (type === 'TickObject' || type === 'Immediate') return;
    // Timers and native handles can hold the process, and say so through `hasRef`.
    if (type === 'HTTPCLIENTREQUEST' || 'hasRef' in resource) add(type, workOf(type, resource));
  });
  subscribe(
    'undici:request:create',
    guarded((message) => {
      const request = fieldOf(message, 'request');
      if (isObject(request)) add('FETCH', request);
    }),
  );
}

function mayBeOpen({ resource }: Work): boolean {
  const target = resource.deref();
  return target !== undefined && fieldOf(target, '_destroyed') !== true;
}

export const allWork = (): Work[] => processState.work?.all.filter(mayBeOpen) ?? [];
