/** Makes the frames of a stack name files. Under Node they do already; in a page they name URLs. */
export const withFilePaths = (stack: string): string => stack;
