// The package ships no types; errors.ts gives its functions theirs.
declare module 'check-error' {
  export function compatibleInstance(thrown: unknown, errorLike: unknown): boolean;
  export function compatibleConstructor(thrown: unknown, errorLike: unknown): boolean;
  export function compatibleMessage(thrown: unknown, matcher: string | RegExp): boolean;
  export function getConstructorName(errorLike: unknown): string;
  export function getMessage(errorLike: unknown): string;
}
