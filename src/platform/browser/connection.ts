import type { PageSettings, Questions, Reply } from '../page-protocol.js';
import { processState } from '../process-state.js';

/** The page's way to Node. A bundle that holds only the matchers shares it, or does without. */
export interface Connection {
  /** The URL of the page's folder, and the one that takes our questions. */
  folder: string;
  url: string;
  settings: PageSettings;
  post(body: string): string;
  /** Gives text to Node's standard error. */
  print?(text: string): void;
}

/** Opens a runner's way for the page's results. It calls `flush` where waiting results would be lost or come too late. */
export type OpenChannel = (
  flush: () => void,
  connection: Connection,
) => {
  send: (message: string) => void;
  /** The browser's own screenshot as Base64, where the runner can take one. */
  screenshot?: () => Promise<string | undefined>;
};

declare module '../process-state.js' {
  interface ProcessState {
    connection?: Connection;
  }
}

const { parse, stringify } = JSON;

export const messageOf = (question: string, ...args: unknown[]): string => stringify({ question, args });

export function answerIn(text: string): unknown {
  const { answer, error } = parse(text) as Reply;
  if (error !== undefined) throw new Error(error);
  return answer;
}

/** Asks Node and waits, since an assertion such as `matchSnapshot` must know the answer before it returns. */
export function ask<Name extends keyof Questions>(
  name: Name,
  ...args: Parameters<Questions[Name]>
): ReturnType<Questions[Name]> {
  const { connection } = processState;
  if (!connection) throw new Error('this needs mocha-lucid/karma or mocha-lucid/web-test-runner');
  return answerIn(connection.post(messageOf(name, ...args))) as ReturnType<Questions[Name]>;
}
