// Timing for ratios: the sides take turns, so that all meet the same noise, and each keeps its best.
import { spawnSync } from 'node:child_process';

/** `sides` maps names to functions that each give one time. Gives the least of each. */
export async function inTurns(sides, rounds = 5) {
  const best = Object.fromEntries(Object.keys(sides).map((name) => [name, Infinity]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, measure] of Object.entries(sides)) best[name] = Math.min(best[name], await measure());
  }
  return best;
}

/** The seconds that Node takes to run `args`, which must succeed. */
export function secondsOf(args, options = {}) {
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8', maxBuffer: 1 << 28, ...options });
  if (status !== 0) throw new Error(`${args.join(' ')} exited with ${status}\n${stderr}`);
  return (performance.now() - start) / 1000;
}
