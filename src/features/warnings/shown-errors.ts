/** This outlives a run, since an error of one spec file may be rejected while a worker runs the next. */
const shown = new WeakSet<object>();

/** Notes that a warning shows this error, so that it is not reported again as an unhandled rejection. */
export const markAsShown = (error: object): void => void shown.add(error);

export const isShown = (error: unknown): boolean => shown.has(error as object);
