// Preloaded into a measured process: writes its peak resident size, in kilobytes, as it exits.
process.on('exit', () => process.stderr.write(String(process.resourceUsage().maxRSS)));
