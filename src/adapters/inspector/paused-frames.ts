import type { Debugger, Runtime } from 'node:inspector';
import { now } from '../../platform/host.js';
import { fileURLToPath } from '../../platform/paths.js';
import { perRun } from '../../platform/process-state.js';
import { fieldOf } from '../../platform/safe-reads.js';
import { originOf, type Frame } from '../../stacks/frames.js';
import { offerSource, sourceOf } from '../../stacks/source-files.js';
import { withGuardedClock } from './clock-guard.js';
import { Connection, type Pause } from './connection.js';

/** The time limits for evaluating one expression, and all those of one frame. They leave room for a busy machine. */
const EXPRESSION_MS = 400;
const FRAME_MS = 1500;

export interface Evaluated {
  value: unknown;
  /** Whether the expression read the clock, so that its value is newer than the one that the test saw. */
  readsClock: boolean;
}

/** For each script, the name under which `sourceOf` has the code that V8 runs. */
const scriptFiles = perRun(() => new Map<string, string>());

/** A call of the user's code that is on the stack. It can be used only during its pause. */
export class PausedFrame {
  readonly #connection: Connection;
  readonly #frame: Debugger.CallFrame;
  readonly #file: string;
  #spent = 0;

  constructor(connection: Connection, frame: Debugger.CallFrame, file: string) {
    this.#connection = connection;
    this.#frame = frame;
    this.#file = file;
  }

  /** The position in the code that V8 runs. If a loader has changed that code, the file is a made-up name for it. */
  get place(): Frame {
    const { scriptId, lineNumber, columnNumber = 0 } = this.#frame.location;
    let file = scriptFiles().get(scriptId);
    if (!file) {
      const text =
        this.#connection.session.ask<Debugger.GetScriptSourceReturnType>('Debugger.getScriptSource', {
          scriptId,
        })?.scriptSource ?? '';
      file = text === sourceOf(this.#file)?.text ? this.#file : `${this.#file}.${scriptId}.js`;
      offerSource(file, text);
      scriptFiles().set(scriptId, file);
    }
    return { name: undefined, file, line: lineNumber + 1, column: columnNumber + 1, origin: 'user' };
  }

  /**
   * Returns undefined if the code throws, takes too long, or is not proved to be free of side effects.
   * `modules` has the namespaces that the code names. Node 20 refuses to read those, so they are replaced by copies.
   */
  evaluate(code: string, modules: [name: string, namespace: object][] = []): Evaluated | undefined {
    if (modules.length > 0) {
      const copies = Object.fromEntries(modules.map(([name, namespace]) => [name, { ...namespace }]));
      const names = Object.keys(copies).join();
      return this.#connection.lend(copies, (lent) => this.evaluate(`(({ ${names} }) => (${code}))(${lent})`));
    }
    const guarded = withGuardedClock(() => this.#evaluate(code));
    // Code that V8 refuses only while the clock is guarded must have read the clock.
    const readsClock = guarded === 'refused';
    const result = readsClock ? this.#evaluate(code) : guarded;
    if (typeof result !== 'object') return undefined;
    return { value: (this.#connection.valueOf(result) as unknown[])[0], readsClock };
  }

  #evaluate(code: string): Runtime.RemoteObject | 'refused' | undefined {
    if (this.#spent > FRAME_MS) return undefined;
    const start = now();
    const answer = this.#connection.session.ask<Debugger.EvaluateOnCallFrameReturnType>(
      'Debugger.evaluateOnCallFrame',
      {
        callFrameId: this.#frame.callFrameId,
        // In an array, so that V8 does not describe the value: that can call its getters.
        expression: `[(${code})]`,
        objectGroup: 'backtrace',
        throwOnSideEffect: true,
        timeout: EXPRESSION_MS,
        silent: true,
      },
    );
    this.#spent += now() - start;
    if (!answer?.exceptionDetails) return answer?.result;
    return answer.result.className === 'EvalError' ? 'refused' : undefined;
  }

  privateFields = (value: object): [string, unknown][] =>
    hasPrivateFields(value) ? this.#connection.privateFields(value) : [];
}

/** Whether the source of an object's classes has a `#name`. This saves asking the debugger, which is slow. */
function hasPrivateFields(value: object): boolean {
  // Node's own classes, such as Headers, have a tag. Their fields are no help, and hold secrets under other names.
  if (Symbol.toStringTag in value) return false;
  let type = fieldOf(Object.getPrototypeOf(value), 'constructor');
  for (; typeof type === 'function'; type = Object.getPrototypeOf(type))
    if (/#\w/.test(Function.prototype.toString.call(type))) return true;
  return false;
}

function userFrames(connection: Connection, { callFrames }: Pause): PausedFrame[] {
  return callFrames.flatMap((frame) => {
    const url = connection.session.scripts.get(frame.location.scriptId)?.url ?? '';
    const file = url.startsWith('file:') ? fileURLToPath(url) : url;
    return originOf(file) === 'user' ? new PausedFrame(connection, frame, file) : [];
  });
}

/** Calls `read` with the user's frames on the stack, innermost first. Returns undefined if there is no debugger. */
export function whilePaused<Result>(read: (frames: PausedFrame[]) => Result): Result | undefined {
  const connection = Connection.open();
  if (!connection) return undefined;
  const outer = connection.session.onPause;
  let outcome: { result: Result } | { fault: unknown } | undefined;
  connection.session.onPause = (pause) => {
    try {
      outcome = { result: read(userFrames(connection, pause)) };
    } catch (fault) {
      // Node would turn an error of a listener into a warning.
      outcome = { fault };
    }
  };
  connection.session.ask('Runtime.evaluate', { expression: 'debugger' });
  connection.session.onPause = outer;
  if (outcome && 'fault' in outcome) throw outcome.fault;
  return outcome?.result;
}

/** Calls `read` wherever an object is thrown, until it returns false. Returns a function that stops this. */
export function pauseAtThrows(read: (thrown: object, frames: PausedFrame[]) => boolean): () => void {
  const connection = Connection.open();
  const stop = (): void => void connection?.session.ask('Debugger.setPauseOnExceptions', { state: 'none' });
  if (!connection) return stop;
  connection.session.onPause = (pause) => {
    const thrown = pause.data as Runtime.RemoteObject | undefined;
    try {
      if (thrown?.objectId && !read(connection.valueOf(thrown) as object, userFrames(connection, pause)))
        stop();
    } catch {
      // The error is reported without its variables.
    }
  };
  connection.session.ask('Debugger.setPauseOnExceptions', { state: 'all' });
  return stop;
}
