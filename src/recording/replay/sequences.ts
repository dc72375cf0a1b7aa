// An event's score is the weighted correlation of decoded place with time (Wu and Foster 2014). It has to beat two kinds
// of shuffle. One deals the fields of its units out among them again, which keeps each unit's own bursting. The other puts
// its bins in another order, which keeps the units that fire together.
import { type Random, seededRandom } from '../../decoder/random.js';
import { multiply } from '../../decoder/vectors.js';
import type { CoarseMap } from './coarse-map.js';
import type { BinnedEvent } from './events.js';

/** A product is scaled after so many spikes, and kept above this, so that those of three bins cannot underflow. */
const SPIKES_BETWEEN_SCALINGS = 8;
const LEAST_LIKELIHOOD = 1e-20;
/** A score that only rounding keeps below the event's is a tie. */
const ROUNDING = 1e-9;

export type EventSpikes = Pick<BinnedEvent, 'start' | 'firsts' | 'units'>;

export interface ShuffleOptions {
  readonly shuffles: number;
  readonly seed: number;
}

export interface SequenceTest {
  /** From 0 to 1. */
  readonly score: number;
  readonly p: number;
}

/**
 * A bin is decoded together with its two neighbours, and from their spikes alone. It is weighted by the square of their
 * number, so that a stray spike by itself counts for little.
 */
interface Window {
  readonly bin: number;
  readonly weight: number;
  /** The mean bin of its spikes, less that of all the windows. */
  readonly time: number;
}

function windowsOf(firsts: Int32Array, order: Int32Array): Window[] {
  const spikesIn = (bin: number): number =>
    bin >= 0 && bin < order.length ? firsts[order[bin] + 1] - firsts[order[bin]] : 0;
  const windows: Window[] = [];
  for (let bin = -1; bin < firsts.length; bin++) {
    const spikes = spikesIn(bin - 1) + spikesIn(bin) + spikesIn(bin + 1);
    if (spikes > 0)
      windows.push({ bin, weight: spikes ** 2, time: bin + (spikesIn(bin + 1) - spikesIn(bin - 1)) / spikes });
  }
  const total = windows.reduce((sum, { weight }) => sum + weight, 0);
  const middle = windows.reduce((sum, { weight, time }) => sum + weight * time, 0) / total;
  return windows.map(({ bin, weight, time }) => ({ bin, weight: weight / total, time: time - middle }));
}

function dot(one: Float64Array, other: Float64Array): number {
  let sum = 0;
  for (let cell = 0; cell < one.length; cell++) sum += one[cell] * other[cell];
  return sum;
}

function rescale(likelihood: Float64Array): void {
  let greatest = 0;
  for (let cell = 0; cell < likelihood.length; cell++) if (likelihood[cell] > greatest) greatest = likelihood[cell];
  for (let cell = 0; cell < likelihood.length; cell++)
    likelihood[cell] = likelihood[cell] / greatest + LEAST_LIKELIHOOD;
}

/** Scores one event's spikes, with its units' fields and its bins in any order. */
class Scorer {
  private readonly flat: Float64Array;
  private readonly products: Float64Array[];
  private readonly likelihoods: Float64Array[];
  private readonly posterior: Float64Array;
  /** The weighted sum of the windows' posteriors, and that of each times its time. */
  private readonly mass: Float64Array;
  private readonly moment: Float64Array;

  constructor(
    private readonly map: CoarseMap,
    private readonly event: EventSpikes,
  ) {
    const plane = (): Float64Array => new Float64Array(map.coordinates[0].length);
    this.flat = plane().fill(1);
    this.products = Array.from(event.firsts.subarray(1), plane);
    this.likelihoods = [...this.products];
    [this.posterior, this.mass, this.moment] = [plane(), plane(), plane()];
  }

  /** From now on unit u has the field of unit `dealt[u]`. */
  useFields(dealt: Int32Array): void {
    const { likelihoods } = this;
    for (let bin = 0; bin < likelihoods.length; bin++) likelihoods[bin] = this.likelihoodOf(bin, dealt);
  }

  score(order: Int32Array): number {
    const { likelihoods, flat, mass, moment } = this;
    const at = (bin: number): Float64Array => (bin >= 0 && bin < order.length ? likelihoods[order[bin]] : flat);
    const windows = windowsOf(this.event.firsts, order);
    mass.fill(0);
    moment.fill(0);
    for (const window of windows) this.add(window, at(window.bin - 1), at(window.bin), at(window.bin + 1));
    return this.correlation(windows.reduce((sum, { weight, time }) => sum + weight * time * time, 0));
  }

  private likelihoodOf(bin: number, dealt: Int32Array): Float64Array {
    const { firsts, units } = this.event;
    const { factors } = this.map;
    const [first, spikes] = [firsts[bin], firsts[bin + 1] - firsts[bin]];
    if (spikes <= 1) return spikes === 0 ? this.flat : factors[dealt[units[first]]]!;
    const product = this.products[bin];
    product.set(factors[dealt[units[first]]]!);
    for (let spike = 1; spike < spikes; spike++) {
      if (spike % SPIKES_BETWEEN_SCALINGS === 0) rescale(product);
      multiply(product, factors[dealt[units[first + spike]]]!);
    }
    return product;
  }

  private add({ weight, time }: Window, before: Float64Array, own: Float64Array, after: Float64Array): void {
    const { posterior, mass, moment } = this;
    let total = 0;
    for (let cell = 0; cell < posterior.length; cell++)
      total += posterior[cell] = before[cell] * own[cell] * after[cell];
    const factor = weight / total;
    for (let cell = 0; cell < posterior.length; cell++) {
      const share = factor * posterior[cell];
      mass[cell] += share;
      moment[cell] += time * share;
    }
  }

  /** With several coordinates, place is measured along the direction in which the posterior drifts. */
  private correlation(timeVariance: number): number {
    const { mass, moment, posterior: along } = this;
    let covariance = 0;
    along.fill(0);
    for (const coordinate of this.map.coordinates) {
      const [drift, centre] = [dot(moment, coordinate), dot(mass, coordinate)];
      for (let cell = 0; cell < along.length; cell++) along[cell] += drift * (coordinate[cell] - centre);
      covariance += drift * drift;
    }
    multiply(along, along);
    const variances = timeVariance * dot(mass, along);
    return covariance > ROUNDING ** 2 ? Math.min(1, covariance / Math.sqrt(variances)) : 0;
  }
}

/** Shuffles the values at those indices. */
function shuffle(values: Int32Array, among: readonly number[], random: Random): void {
  for (let last = among.length - 1; last > 0; last--) {
    const [one, other] = [among[last], among[Math.floor(random() * (last + 1))]];
    [values[one], values[other]] = [values[other], values[one]];
  }
}

/** An event's shuffles depend on the seed and its own start: not on the other events, nor on the thread that has it. */
export function testSequence(map: CoarseMap, event: EventSpikes, { shuffles, seed }: ShuffleOptions): SequenceTest {
  const active = [...new Set(event.units)];
  if (active.length < 2) return { score: 0, p: 1 };
  const scorer = new Scorer(map, event);
  const dealt = Int32Array.from(map.factors.keys());
  const order = Int32Array.from(event.firsts.subarray(1).keys());
  const bins = [...order];
  scorer.useFields(dealt);
  const score = scorer.score(order);
  const random = seededRandom(seed, Math.floor(event.start), Math.round(1e6 * (event.start % 1)));
  const pAgainst = (shuffleOnce: () => void): number => {
    // The event counts as one of its own shuffles, so p is never 0.
    let asGood = 1;
    for (let count = 0; count < shuffles; count++) {
      shuffleOnce();
      if (scorer.score(order) >= score - ROUNDING) asGood++;
    }
    return asGood / (shuffles + 1);
  };
  const ofBins = pAgainst(() => shuffle(order, bins, random));
  order.set(bins);
  const ofFields = pAgainst(() => {
    shuffle(dealt, active, random);
    scorer.useFields(dealt);
  });
  return { score, p: Math.max(ofBins, ofFields) };
}
