/** The microseconds that a call takes. */
export function time(call) {
  const start = performance.now();
  call();
  return 1000 * (performance.now() - start);
}

export function quantile(values, share) {
  return Float64Array.from(values).sort()[Math.min(values.length - 1, Math.floor(share * values.length))];
}

/** As upstream was timed: the median call of the best run. The mean, which counts collections too, is of that run. */
export function bestRun(runs, rowsInACall) {
  const figures = runs.map((calls) => ({
    median: quantile(calls, 0.5) / rowsInACall,
    mean: calls.reduce((sum, call) => sum + call) / calls.length / rowsInACall,
  }));
  return figures.sort((one, other) => one.median - other.median)[0];
}
