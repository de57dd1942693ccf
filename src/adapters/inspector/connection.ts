import type { Debugger, Runtime } from 'node:inspector';
import { DebuggerSession } from '../../platform/debugger.js';
import { processState } from '../../platform/process-state.js';

declare module '../../platform/process-state.js' {
  interface ProcessState {
    inspector?: { connection?: Connection; inbox: unknown[] };
  }
}

const state = (processState.inspector ??= { inbox: [] });

export type Pause = Debugger.PausedEventDataType;

/**
 * An expression for `state.inbox`, the array through which values cross between the protocol and our code.
 * It finds our symbol by its position, since V8 treats `Symbol.for` as a side effect.
 */
function inbox(): string {
  const at = Object.getOwnPropertySymbols(globalThis).findIndex(
    (key) => Object.getOwnPropertyDescriptor(globalThis, key)?.value === processState,
  );
  return `globalThis[Object.getOwnPropertySymbols(globalThis)[${at}]].inspector.inbox`;
}

/** Exchanges values with V8's debugger. */
export class Connection {
  readonly session: DebuggerSession;
  #inbox: string | undefined;

  private constructor(session: DebuggerSession) {
    this.session = session;
  }

  /** Returns undefined where Node has no inspector, or where another debugger would see our pauses. */
  static open(): Connection | undefined {
    const session = state.connection ? undefined : DebuggerSession.acquire();
    if (session?.isShared) session.release();
    else if (session) state.connection = new Connection(session);
    return state.connection;
  }

  static close(): void {
    if (!state.connection) return;
    state.connection.session.onPause = undefined;
    state.connection.session.release();
    state.connection = undefined;
  }

  /** Returns the real value behind one of the protocol's remote objects. */
  valueOf({ objectId, value, unserializableValue }: Runtime.RemoteObject): unknown {
    const answer = this.session.ask('Runtime.callFunctionOn', {
      objectId: (this.#inbox ??= this.#evaluate(inbox(), 'inbox')),
      functionDeclaration: 'function (value) { this.push(value); }',
      arguments: [{ objectId, value: value as unknown, unserializableValue }],
    });
    if (!answer) throw new Error('the value belongs to another context');
    return state.inbox.pop();
  }

  /** Calls `use` with an expression that V8 evaluates to `value`. */
  lend<Result>(value: unknown, use: (expression: string) => Result): Result {
    try {
      return use(`${inbox()}[${state.inbox.push(value) - 1}]`);
    } finally {
      state.inbox.pop();
    }
  }

  /** The `#private` fields of an object. */
  privateFields(value: object): [string, unknown][] {
    const objectId = this.lend(value, (expression) => this.#evaluate(expression, 'backtrace'));
    const answer = this.session.ask<{ privateProperties?: Runtime.PropertyDescriptor[] }>(
      'Runtime.getProperties',
      {
        objectId,
        ownProperties: true,
      },
    );
    return (answer?.privateProperties ?? []).flatMap(({ name, value: part }) =>
      part && part.type !== 'function' ? [[name, this.valueOf(part)] as [string, unknown]] : [],
    );
  }

  /** V8 lets go of the objects in the group `backtrace` when it resumes. */
  #evaluate(expression: string, objectGroup: string): string | undefined {
    return this.session.ask<Runtime.EvaluateReturnType>('Runtime.evaluate', { expression, objectGroup })
      ?.result.objectId;
  }
}
