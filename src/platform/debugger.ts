import type { Debugger, Runtime, Session } from 'node:inspector';
import { host } from './host.js';
import { loadFile } from './modules.js';
import { hasLoadedBuiltin } from './node-modules.js';
import { processState } from './process-state.js';

declare module './process-state.js' {
  interface ProcessState {
    debugger?: { mayHaveCoverage: boolean; session?: DebuggerSession; users: number };
  }
}

/**
 * We note whether coverage may be collected, by c8 or by a user's session, since V8 drops its block coverage when the
 * debugger is switched off.
 */
const state = (processState.debugger ??= {
  mayHaveCoverage: Boolean(host.env['NODE_V8_COVERAGE']) || hasLoadedBuiltin('inspector'),
  users: 0,
});

/** Our one session with V8's debugger. A session in its own thread answers at once, and resumes by itself. */
export class DebuggerSession {
  /** Each script that has a URL, by its id. Enabling the debugger announces all that are alive. */
  readonly scripts = new Map<string, { url: string; isModule?: boolean | undefined }>();
  /** Whether another debugger was on before ours. It would see our pauses. */
  readonly isShared: boolean;
  onPause: ((pause: Debugger.PausedEventDataType) => void) | undefined;
  readonly #session: Session;

  private constructor(inspector: typeof import('node:inspector')) {
    const session = (this.#session = new inspector.Session());
    session.connect();
    session.on('Debugger.scriptParsed', ({ params: { scriptId, url, isModule } }) => {
      if (url) this.scripts.set(scriptId, { url, isModule });
    });
    session.on('Debugger.paused', ({ params }) => this.onPause?.(params));
    this.isShared = (state.mayHaveCoverage || inspector.url() !== undefined) && this.#seesDebugger();
    this.ask('Debugger.enable');
  }

  /** Returns undefined where Node has no inspector, or denies it. Each session that is returned must be released. */
  static acquire(): DebuggerSession | undefined {
    if (!host.isNode) return undefined;
    try {
      state.session ??= new DebuggerSession(loadFile('node:inspector') as typeof import('node:inspector'));
      state.users++;
    } catch {
      // The callers work without a debugger.
    }
    return state.session;
  }

  /** Switches the debugger off after its last user, since it makes each `await` about ten times slower. */
  release(): void {
    if (--state.users > 0 || (state.mayHaveCoverage && !this.isShared)) return;
    this.#session.disconnect();
    state.session = undefined;
  }

  /** Sends a command. Returns undefined if V8 refuses it. */
  ask<Answer = object>(method: string, params: object = {}): Answer | undefined {
    let answer: object | undefined;
    this.#session.post(method, params, (_error, result) => (answer = result));
    return answer as Answer | undefined;
  }

  /** Whether another debugger is on. No command tells that, but V8 reuses a compiled script unless a debugger is on. */
  #seesDebugger(): boolean {
    const compile = (): string | undefined =>
      this.ask<Runtime.EvaluateReturnType>('Runtime.evaluate', { expression: 'throw 0', silent: true })
        ?.exceptionDetails?.scriptId;
    return new Set([compile(), compile(), compile()]).size === 3;
  }
}
