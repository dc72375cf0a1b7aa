// Marks are sorted into units of the estimator's own. Each channel's marks are halved again and again by 2-means, and a
// cut is kept only if it helps to predict the place of spikes that were held out. So it needs no bandwidth, leaves noise
// in one piece, and keeps whatever an unsortable cloud says about place.
import { strideOf } from '../../grid.js';
import { type Random, seededRandom } from '../../random.js';
import type { Steps } from '../../steps.js';
import type { History } from './history.js';
import { kMeans, sampleOf } from './k-means.js';
import { FOLDS, type Places, totalOf } from './places.js';

const DEEPEST = 10;
const FEWEST_TO_CUT = 24;
const MOST_CLUSTERED = 400;
/** The log likelihood that a cut has to gain. */
const COST_OF_A_CUT = 2;
/** Cells on each axis of the coarse map on which cuts are judged, for one, two and more axes. */
const COARSE_CELLS = [20, 8, 4];
/** The spikes by which a map is drawn towards occupancy. Each group of marks takes whichever suits it. */
const PRIOR_SPIKES = [4, 60, 1000];

/** A link is the index of a cut, or −1 − u for unit u. A cut's links lead only to later cuts. */
export interface MarkTree {
  readonly features: number;
  /** A link for each channel. */
  readonly roots: Float64Array;
  /** Cuts × (3 + features): the links for below and above, the threshold, and the weight of each feature. */
  readonly cuts: Float64Array;
}

export const CUT_HEAD = 3;

/** The unit of the mark that is entry number `entry` of `marks`. */
export function unitOfMark(tree: MarkTree, channel: number, marks: ArrayLike<number>, entry: number): number {
  const { features, roots, cuts } = tree;
  let link = roots[channel];
  while (link >= 0) {
    const at = link * (CUT_HEAD + features);
    let sum = 0;
    for (let feature = 0; feature < features; feature++) {
      sum += cuts[at + CUT_HEAD + feature] * marks[entry * features + feature];
    }
    link = cuts[sum > cuts[at + 2] ? at + 1 : at];
  }
  return -1 - link;
}

/** A tree with two links at each cut has one more leaf than cuts. */
export function unitCountOf({ features, roots, cuts }: MarkTree): number {
  return roots.length + cuts.length / (CUT_HEAD + features);
}

interface Branch {
  readonly score: number;
  readonly cut?: { threshold: number; weights: Float64Array; below: Branch; above: Branch };
}

/** One channel's marks, with each feature divided by its standard deviation. */
interface Cloud {
  readonly marks: Float64Array;
  readonly scales: Float64Array;
  /** For each mark, its fold and coarse cell as one index. */
  readonly slots: readonly number[];
}

class CoarseMap {
  readonly size: number;
  readonly slotOfRow: Int32Array;
  /** The share of the rows in each cell. */
  private readonly occupancy: Float64Array;

  constructor({ grid, points, rows, folds }: Places) {
    const { shape } = grid;
    const most = COARSE_CELLS[Math.min(shape.length, COARSE_CELLS.length) - 1];
    const strides = shape.map((_, axis) => strideOf(grid, axis));
    const cells = new Map<number, number>();
    const cellOfRow = new Int32Array(points.length);
    for (const row of rows) {
      let key = 0;
      shape.forEach((length, axis) => {
        const count = Math.min(most, length);
        key = key * count + Math.floor(((Math.floor(points[row] / strides[axis]) % length) * count) / length);
      });
      cellOfRow[row] = cells.get(key) ?? cells.set(key, cells.size).size - 1;
    }
    this.size = cells.size;
    this.slotOfRow = cellOfRow.map((cell, row) => folds[row] * cells.size + cell);
    this.occupancy = new Float64Array(cells.size);
    for (const row of rows) this.occupancy[cellOfRow[row]] += 1 / rows.length;
  }

  /** The log likelihood of where these spikes were, each fold's under a map made from the others. */
  score(members: Int32Array, slots: readonly number[]): number {
    const { size, occupancy } = this;
    const counts = new Float64Array(FOLDS * size);
    const inFold = new Float64Array(FOLDS);
    for (const member of members) {
      counts[slots[member]]++;
      inFold[Math.floor(slots[member] / size)]++;
    }
    const totals = totalOf(counts, size);
    const scores = PRIOR_SPIKES.map((prior) => {
      let sum = 0;
      for (let slot = 0; slot < counts.length; slot++) {
        if (counts[slot] === 0) continue;
        const others = totals[slot % size] - counts[slot] + prior * occupancy[slot % size];
        sum += counts[slot] * Math.log(others / (members.length - inFold[Math.floor(slot / size)] + prior));
      }
      return sum;
    });
    return Math.max(...scores);
  }
}

function cloudsOf({ spikes, features, spikeCounts }: History, { rows }: Places, map: CoarseMap): Cloud[] {
  const lists = Array.from(spikeCounts, () => ({ values: [] as number[], slots: [] as number[] }));
  for (const row of rows) {
    for (let entry = spikes.starts[row]; entry < spikes.starts[row + 1]; entry++) {
      const { values, slots } = lists[spikes.sources[entry]];
      for (let feature = 0; feature < features; feature++) values.push(spikes.values[entry * features + feature]);
      slots.push(map.slotOfRow[row]);
    }
  }
  return lists.map(({ values, slots }) => {
    const marks = Float64Array.from(values);
    const scales = deviationsOf(marks, features).map((deviation) => deviation || 1);
    return { marks: marks.map((value, at) => value / scales[at % features]), scales, slots };
  });
}

/** The standard deviation of each column. */
export function deviationsOf(rows: Float64Array, width: number): Float64Array {
  const count = rows.length / width;
  const means = totalOf(rows, width).map((sum) => sum / count);
  const squares = rows.map((value, at) => (value - means[at % width]) ** 2);
  return totalOf(squares, width).map((sum) => Math.sqrt(sum / count));
}

function* grow(cloud: Cloud, members: Int32Array, map: CoarseMap, depth: number, random: Random): Steps<Branch> {
  const { marks, scales, slots } = cloud;
  const width = scales.length;
  const leaf = { score: map.score(members, slots) };
  if (depth === DEEPEST || members.length < FEWEST_TO_CUT) return leaf;
  const sample = sampleOf(marks, width, members, MOST_CLUSTERED);
  const [low, high] = kMeans(sample, { width, count: 2, tries: 2, random });
  if (high === undefined) return leaf;

  const direction = high.map((value, feature) => value - low[feature]);
  const threshold = direction.reduce((sum, weight, feature) => sum + (weight * (low[feature] + high[feature])) / 2, 0);
  const sides = [0, 1].map((side) =>
    members.filter((member) => {
      let sum = 0;
      for (let feature = 0; feature < width; feature++) sum += direction[feature] * marks[member * width + feature];
      return Number(sum > threshold) === side;
    }),
  );
  if (members.length > MOST_CLUSTERED) yield;
  const below = yield* grow(cloud, sides[0], map, depth + 1, random);
  const above = yield* grow(cloud, sides[1], map, depth + 1, random);
  const score = below.score + above.score - COST_OF_A_CUT;
  const weights = direction.map((weight, feature) => weight / scales[feature]);
  return score > leaf.score ? { score, cut: { threshold, weights, below, above } } : leaf;
}

export function* markTreeOf(history: History, places: Places): Steps<MarkTree> {
  const map = new CoarseMap(places);
  const cuts: number[][] = [];
  let units = 0;
  const linkTo = ({ cut }: Branch): number => {
    if (!cut) return -1 - units++;
    const index = cuts.push([]) - 1;
    cuts[index] = [linkTo(cut.below), linkTo(cut.above), cut.threshold, ...cut.weights];
    return index;
  };
  const roots: number[] = [];
  for (const [channel, cloud] of cloudsOf(history, places, map).entries()) {
    const members = Int32Array.from(cloud.slots.keys());
    roots.push(linkTo(yield* grow(cloud, members, map, 0, seededRandom(channel))));
  }
  return { features: history.features, roots: Float64Array.from(roots), cuts: Float64Array.from(cuts.flat()) };
}
