/** How this process was started. It is copied at load, since tests of command-line tools replace `process.argv`. */
export const started = {
  script: process.argv[1] ?? '',
  args: process.argv.slice(2),
  nodeArgs: [...process.execArgv],
  isPlugAndPlay: 'pnp' in process.versions,
};
