// A page is told of no timer, socket or request.

export const currentResource = (): object => globalThis;

export const onNewResource = (): (() => void) => () => {};
