import type { Debugger, Runtime, Session } from 'node:inspector';
import { host } from '../../platform/host.js';
import { loadFile } from '../../platform/modules.js';
import { hasLoadedBuiltin } from '../../platform/node-modules.js';
import { processState } from '../../platform/process-state.js';

declare module '../../platform/process-state.js' {
  interface ProcessState {
    inspector?: { mayHaveCoverage: boolean; connection?: Connection; inbox: unknown[] };
  }
}

/** V8 drops its block coverage when the debugger is switched off. c8 collects that, and so may a user's session. */
const state = (processState.inspector ??= {
  mayHaveCoverage: Boolean(host.env['NODE_V8_COVERAGE']) || hasLoadedBuiltin('inspector'),
  inbox: [],
});

export type Pause = Debugger.PausedEventDataType;

/**
 * An expression for `state.inbox`, the array through which values cross between the protocol and our code.
 * It finds our symbol by its position, since V8 takes `Symbol.for` for a side effect.
 */
function inbox(): string {
  const at = Object.getOwnPropertySymbols(globalThis).findIndex(
    (key) => Object.getOwnPropertyDescriptor(globalThis, key)?.value === processState,
  );
  return `globalThis[Object.getOwnPropertySymbols(globalThis)[${at}]].inspector.inbox`;
}

/** A session with V8's debugger in this thread. Such a session answers at once, and resumes by itself. */
export class Connection {
  /** The URL of each script, by its id. */
  readonly urls = new Map<string, string>();
  onPause: ((pause: Pause) => void) | undefined;
  readonly #session: Session;
  #inbox: string | undefined;

  private constructor(session: Session) {
    this.#session = session;
    session.connect();
    session.on(
      'Debugger.scriptParsed',
      ({ params }) => params.url && this.urls.set(params.scriptId, params.url),
    );
    session.on('Debugger.paused', ({ params }) => this.onPause?.(params));
  }

  /** Returns undefined where Node has no inspector, or where another debugger would see our pauses. */
  static open(): Connection | undefined {
    if (state.connection) return state.connection;
    let connection: Connection | undefined;
    try {
      const inspector = loadFile('node:inspector') as typeof import('node:inspector');
      connection = new Connection(new inspector.Session());
      const mayBeShared = state.mayHaveCoverage || inspector.url() !== undefined;
      if (!(mayBeShared && connection.#seesDebugger()) && connection.ask('Debugger.enable'))
        return (state.connection = connection);
    } catch {
      // Node was built without the inspector, or its permission model refuses it.
    }
    if (connection) connection.#session.disconnect();
    return undefined;
  }

  /** Switches the debugger off, since it makes each `await` about ten times slower. */
  static close(): void {
    if (!state.connection) return;
    state.connection.onPause = undefined;
    if (state.mayHaveCoverage) return;
    state.connection.ask('Debugger.disable');
    state.connection.#session.disconnect();
    state.connection = undefined;
  }

  /** No command tells of other sessions. But V8 reuses a script that it has compiled, unless a debugger is on. */
  #seesDebugger(): boolean {
    const compile = (): string | undefined =>
      this.ask<Runtime.EvaluateReturnType>('Runtime.evaluate', { expression: 'throw 0', silent: true })
        ?.exceptionDetails?.scriptId;
    return new Set([compile(), compile(), compile()]).size === 3;
  }

  /** Sends a command. Returns undefined if V8 refuses it. */
  ask<Answer = object>(method: string, params: object = {}): Answer | undefined {
    let answer: object | undefined;
    this.#session.post(method, params, (_error, result) => (answer = result));
    return answer as Answer | undefined;
  }

  /** The value that the protocol's description of it stands for. */
  valueOf({ objectId, value, unserializableValue }: Runtime.RemoteObject): unknown {
    const answer = this.ask('Runtime.callFunctionOn', {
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
    const answer = this.ask<{ privateProperties?: Runtime.PropertyDescriptor[] }>('Runtime.getProperties', {
      objectId,
      ownProperties: true,
    });
    return (answer?.privateProperties ?? []).flatMap(({ name, value: part }) =>
      part && part.type !== 'function' ? [[name, this.valueOf(part)] as [string, unknown]] : [],
    );
  }

  /** V8 lets go of the objects in the group `backtrace` when it resumes. */
  #evaluate(expression: string, objectGroup: string): string | undefined {
    return this.ask<Runtime.EvaluateReturnType>('Runtime.evaluate', { expression, objectGroup })?.result
      .objectId;
  }
}
