// A page has no process. Its runner notices when it ends early.

const never = (): (() => void) => () => {};

export { never as afterExitCode, never as ifHandlerThrows, never as onExit, never as onUncaught };

export function failProcess(): void {}
