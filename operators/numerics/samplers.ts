// Each sampler takes its draws in the same order as Math.NET Numerics 4.15, so a seed gives Bonsai's numbers.
import type { Random } from '../../src/dotnet/library/random.js';

export function exponential(random: Random, rate: number): number {
  let draw = random.nextDouble();
  while (draw === 0) draw = random.nextDouble();
  return -Math.log(draw) / rate;
}

export function binomial(random: Random, probability: number, trials: number): number {
  let successes = 0;
  for (let trial = 0; trial < trials; trial++) if (random.nextDouble() < probability) successes++;
  return successes;
}

export function categorical(random: Random, runningTotals: readonly number[]): number {
  const draw = random.nextDouble() * runningTotals[runningTotals.length - 1];
  return runningTotals.findIndex((total) => total > 0 && draw <= total);
}

/** Marsaglia's polar method: two standard normal values, or none when the point falls outside the circle. */
function polarAttempt(random: Random): number[] {
  const x = 2 * random.nextDouble() - 1;
  const y = 2 * random.nextDouble() - 1;
  const square = x * x + y * y;
  if (square >= 1 || square === 0) return [];
  const scale = Math.sqrt((-2 * Math.log(square)) / square);
  return [x * scale, y * scale];
}

export function* standardNormals(random: Random): Generator<number, never> {
  for (;;) yield* polarAttempt(random);
}

/** Makes as many attempts as the count needs on average, even when fewer would do, which later draws notice. */
export function standardNormalArray(random: Random, count: number): number[] {
  const leastAttempts = Math.ceil(Math.ceil((count * 4) / Math.PI) / 2);
  const values: number[] = [];
  for (let attempt = 0; attempt < leastAttempts || values.length < count; attempt++) {
    values.push(...polarAttempt(random));
  }
  return values.slice(0, count);
}

const LARGEST_EXACT_FACTORIAL = 18;

function logFactorial(n: number): number {
  if (n <= LARGEST_EXACT_FACTORIAL) return n < 2 ? 0 : Math.log(n) + logFactorial(n - 1);
  const stirling = 1 / (12 * n) - 1 / (360 * n ** 3) + 1 / (1260 * n ** 5) - 1 / (1680 * n ** 7);
  return n * Math.log(n) - n + Math.log(2 * Math.PI * n) / 2 + stirling;
}

function poissonByProduct(random: Random, mean: number): number {
  const floor = Math.exp(-mean);
  let events = -1;
  for (let product = 1; product >= floor; product *= random.nextDouble()) events++;
  return events;
}

/** Atkinson's method, which rejects from a logistic distribution. */
function poissonByRejection(random: Random, mean: number): number {
  const slope = Math.PI / Math.sqrt(3 * mean);
  const centre = slope * mean;
  const offset = Math.log(0.767 - 3.36 / mean) - mean - Math.log(slope);
  for (;;) {
    const draw = random.nextDouble();
    const candidate = (centre - Math.log((1 - draw) / draw)) / slope;
    const events = Math.floor(candidate + 0.5);
    if (events < 0) continue;
    const distance = centre - slope * candidate;
    const envelope = distance + Math.log(random.nextDouble() / (1 + Math.exp(distance)) ** 2);
    if (envelope <= offset + events * Math.log(mean) - logFactorial(events)) return events;
  }
}

export function poisson(random: Random, mean: number): number {
  return mean < 30 ? poissonByProduct(random, mean) : poissonByRejection(random, mean);
}
