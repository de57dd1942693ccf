/** The reports that go to a file, each with what its option does. render/outputs.ts has a renderer for each. */
export const FILE_SUMMARIES = {
  json: 'Saves the report',
  junit: 'Writes JUnit XML',
  html: 'Writes the HTML page',
};

export type FileOutput = keyof typeof FILE_SUMMARIES;

export const FILE_OUTPUTS = Object.keys(FILE_SUMMARIES) as FileOutput[];

/** Makes an object with a field for each file output. */
export const forEachFile = <Value>(valueOf: (name: FileOutput) => Value): Record<FileOutput, Value> =>
  Object.fromEntries(FILE_OUTPUTS.map((name) => [name, valueOf(name)])) as Record<FileOutput, Value>;

export const wantsFiles = (options: Partial<Record<FileOutput, string>>): boolean =>
  FILE_OUTPUTS.some((name) => options[name]);

/** Whether an option is that of a file output, or belongs to one, as `junitStrict` does. */
export const isFileOption = (option: string): boolean =>
  FILE_OUTPUTS.some((name) => option.toLowerCase().startsWith(name));
