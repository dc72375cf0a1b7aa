// Math.log is a call out of compiled code, and each changed density needs one for every grid point. This is the usual table method:
// x = 2ᵉ · c · (1 + r), with c from a table and r so small that four terms of its series are exact to 1e-14.
import type { FloatArray } from './tensor.js';

const EXPONENT_BIAS = 1023;
const CENTRES = new Float64Array(256).map((_, index) => 1 + (index + 0.5) / 256);
const CENTRE_INVERSES = CENTRES.map((centre) => 1 / centre);
const CENTRE_LOGS = CENTRES.map(Math.log);
const POWER_INVERSES = new Float64Array(2048).map((_, biased) => 2 ** (EXPONENT_BIAS - biased));

/** Writes the log of each value, or of `least` where that is greater. `least` must not be subnormal. */
export function writeLogs(values: Float64Array, least: number, target: FloatArray): void {
  const halves = new Int32Array(values.buffer, values.byteOffset, 2 * values.length);

  const [centreInverses, centreLogs, powerInverses] = [CENTRE_INVERSES, CENTRE_LOGS, POWER_INVERSES];
  const leastLog = Math.log(least);

  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    const high = halves[2 * index + 1];
    const biased = (high >> 20) & 2047;
    const centre = (high >> 12) & 255;
    const r = value * powerInverses[biased] * centreInverses[centre] - 1;
    const series = r * (1 - r * (0.5 - r * (1 / 3 - r * 0.25)));
    target[index] = value < least ? leastLog : (biased - EXPONENT_BIAS) * Math.LN2 + centreLogs[centre] + series;
  }
}
