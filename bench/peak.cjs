// Preloaded into each measured process. It records the peak memory in kilobytes, and the CPU time in microseconds.
process.on('exit', () => {
  const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
  require('node:fs').appendFileSync(process.env.PEAK_FILE, `${maxRSS} ${userCPUTime + systemCPUTime}\n`);
});
