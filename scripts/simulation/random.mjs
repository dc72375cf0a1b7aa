const MODULUS = 2 ** 31 - 1;

/** A seeded source of random numbers (the minimal standard generator), the same on every machine. */
export function createRandom(seed) {
  let state = seed;
  const uniform = (low = 0, high = 1) => {
    state = (state * 48271) % MODULUS;
    return low + ((high - low) * state) / MODULUS;
  };
  return {
    uniform,
    normal: (mean = 0, deviation = 1) =>
      mean + deviation * Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform()),
    poisson(mean) {
      let count = 0;
      for (let product = uniform(); product > Math.exp(-mean); product *= uniform()) count++;
      return count;
    },
  };
}
