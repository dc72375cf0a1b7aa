/** The microseconds that a call takes. */
export function time(call) {
  const start = performance.now();
  call();
  return 1000 * (performance.now() - start);
}

export function quantile(values, share) {
  return Float64Array.from(values).sort()[Math.min(values.length - 1, Math.floor(share * values.length))];
}

/** The microseconds that a long call keeps the processor, on all threads. Other processes' turns do not count. */
export function cpuTime(call) {
  const before = process.cpuUsage();
  call();
  const { user, system } = process.cpuUsage(before);
  return user + system;
}
