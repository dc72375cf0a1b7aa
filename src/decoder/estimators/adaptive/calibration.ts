import { REGION_MASS } from '../../regions.js';
import type { FloatArray } from '../../tensor.js';

/** The powers that are tried. At the least a posterior is all but flat, and a lower one would chase a tracker's slips. */
const TRIED_HUNDREDTHS = { least: 10, most: 200 };
/** The power that recordings need, give or take a factor of 1.5. */
const TYPICAL_POWER = 0.5;

/**
 * What a few minutes call for hangs on one or two moments of being lost, and is as far from the truth as the typical power
 * is. So the two are averaged.
 */
const tempered = (measured: number): number => Math.round(100 * Math.sqrt(measured * TYPICAL_POWER)) / 100;

export const LEAST_POWER = tempered(TRIED_HUNDREDTHS.least / 100);
const LEVELS_A_NAT = 8;
const LEVELS = 47 * LEVELS_A_NAT;

/**
 * Finds the greatest power to which posteriors can be raised so that their 95% regions hold the truth in 95%
 * of the rows. A power keeps the order of the points, so a row need only keep how many lie at each level of the log
 * posterior, above the truth and not.
 */
export class Calibration {
  private readonly limits: number[] = [];
  private readonly above = new Float64Array(LEVELS);
  private readonly all = new Float64Array(LEVELS);
  /** Each power that is tried, from the greatest down, with the weight of each level under it. */
  private readonly candidates: { power: number; weights: Float64Array }[] = [];

  constructor() {
    for (let hundredths = TRIED_HUNDREDTHS.most; hundredths >= TRIED_HUNDREDTHS.least; hundredths -= 2) {
      const power = hundredths / 100;
      this.candidates.push({ power, weights: this.all.map((_, level) => Math.exp((-power * level) / LEVELS_A_NAT)) });
    }
  }

  add(posterior: FloatArray, truth: number): void {
    const { candidates } = this;
    this.countLevels(posterior, posterior[truth]);
    let [low, high] = [0, candidates.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.holds(candidates[middle].weights)) high = middle;
      else low = middle + 1;
    }
    this.limits.push(candidates[low].power);
  }

  private countLevels(posterior: FloatArray, atTruth: number): void {
    const { above, all } = this;
    above.fill(0);
    all.fill(0);
    for (let point = 0; point < posterior.length; point++) {
      const level = Math.max(0, Math.min(LEVELS - 1, Math.round(-LEVELS_A_NAT * Math.log(posterior[point]))));
      all[level]++;
      if (posterior[point] > atTruth) above[level]++;
    }
  }

  private holds(weights: Float64Array): boolean {
    let excess = 0;
    for (let level = 0; level < LEVELS; level++) {
      excess += weights[level] * (this.above[level] - REGION_MASS * this.all[level]);
    }
    return excess < 0;
  }

  power(): number {
    return tempered(Float64Array.from(this.limits).sort()[Math.floor((1 - REGION_MASS) * this.limits.length)]);
  }
}
