const KEY = /^reporter-?options?(?:\.(.+))?$/i;

/** Reads reporter options in each form that people write: an object, `a=1,b=2`, or a list of either. */
export function pairsOf(given: unknown): [string, unknown][] {
  if (Array.isArray(given)) return given.flatMap(pairsOf);
  if (typeof given === 'object' && given !== null) return Object.entries(given);
  if (typeof given !== 'string') return [];
  return given.split(',').map((pair) => {
    const [name = '', ...value] = pair.split('=');
    return [name.trim(), value.length > 0 ? value.join('=') : true];
  });
}

/** Collects the reporter options from Mocha's, under any spelling. A forked Mocha has `reporterOptions.junit`. */
export const reporterOptionsIn = (mochaOptions: object): Record<string, unknown> =>
  Object.fromEntries(
    Object.entries(mochaOptions).flatMap(([key, value]: [string, unknown]) => {
      const [match, name] = KEY.exec(key) ?? [];
      return match ? pairsOf(name ? { [name]: value } : value) : [];
    }),
  );
