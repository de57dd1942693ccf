/** Makes the frames of a stack name files. Under Node they do already; in a page they name URLs. */
export const withFilePaths = (stack: string): string => stack;

/** Does the same for the frames that a message quotes, such as the calls that Sinon lists. */
export const withQuotedFilePaths = (message: string): string => message;
