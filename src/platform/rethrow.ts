/**
 * Throws an error on, after we have looked at it. If an error ends the process, Node quotes the line that last threw
 * it, which would be ours. Node quotes no line that has these words.
 */
export function rethrow(error: unknown): never {
  throw [error, 'node-do-not-add-exception-line'][0];
}
