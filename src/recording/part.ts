import { sizeOf } from '../tensor/tensor.js';
import { type Bins, joined } from './bins.js';
import { type Observations, observationsIn, type SpikeCounts } from './spike-counts.js';
import { distance } from './statistics.js';

/** Over a single bin, movement is mostly the tracker's noise. */
const SPEED_SECONDS = 0.5;
const VALUES_IN_A_DECODED_BATCH = 2 ** 19;
const VALUES_IN_AN_ENCODING_BATCH = 100_000;

/** From one bin up to another. */
export type Stretch = readonly [from: number, to: number];

/** Some of a recording's bins, a row each: those to encode, or those to decode. */
export interface Part {
  /** In order. Nothing carries over from one to the next. */
  readonly stretches: readonly Stretch[];
  readonly length: number;
  /** When each starts. */
  readonly times: Float64Array;
  /** A row of axes for each, NaN where the position is not known. */
  readonly truth: Float64Array;
  /** What is learnt from or scored: `truth`, less where the animal is too slow. */
  readonly positions: Float64Array;
}

/** Bins, and what is needed to tell the speed in them. */
export interface Course extends Bins {
  /** Each axis's period, or 0 where it is straight. */
  readonly periods: readonly number[];
  readonly minSpeed: number;
}

/** The runs of bins that are marked. Time that has no bins ends a run too. */
export function stretchesOf({ starts, ends }: Bins, marked: Uint8Array): Stretch[] {
  const stretches: Stretch[] = [];
  for (let from = marked.indexOf(1), to; from >= 0; from = marked.indexOf(1, to)) {
    for (to = from + 1; to < marked.length && marked[to] === 1 && starts[to] - ends[to - 1] < 1e-6;) to++;
    stretches.push([from, to]);
  }
  return stretches;
}

/** What of the stretches lies from one bin up to another. */
export function clipped(stretches: readonly Stretch[], first: number, end: number): Stretch[] {
  return stretches
    .map(([from, to]): Stretch => [Math.max(from, first), Math.min(to, end)])
    .filter(([from, to]) => from < to);
}

/** The stretch's positions, with NaN where the animal is too slow. It looks at no position outside the stretch. */
function fastPositions({ starts, positions, periods, minSpeed }: Course, [from, to]: Stretch): Float64Array {
  const width = periods.length;
  const fast = positions.slice(from * width, to * width);
  const isLost = (bin: number): boolean => Number.isNaN(positions[bin * width]);
  const reach = SPEED_SECONDS / 2 + 1e-6;
  for (let bin = from, before = from, after = from; bin < to; bin++) {
    if (isLost(bin)) continue;
    while (before < bin - 1 && starts[bin] - starts[before] > reach) before++;
    while (isLost(before)) before++;
    while (after < to - 1 && (after <= bin || starts[after + 1] - starts[bin] <= reach)) after++;
    let last = after;
    while (isLost(last)) last--;
    const speed = distance(positions, before, positions, last, periods) / (starts[last] - starts[before]);
    if (!(speed >= minSpeed)) fast.fill(NaN, (bin - from) * width, (bin - from + 1) * width);
  }
  return fast;
}

export function partOf(course: Course, stretches: readonly Stretch[]): Part {
  const width = course.periods.length;
  const times = joined(stretches.map(([from, to]) => course.starts.subarray(from, to)));
  const truth = joined(stretches.map(([from, to]) => course.positions.subarray(from * width, to * width)));
  const positions = course.minSpeed > 0 ? joined(stretches.map((stretch) => fastPositions(course, stretch))) : truth;
  return { stretches, length: times.length, times, truth, positions };
}

/** How many of these rows of positions are known. */
export function knownRows(positions: Float64Array, width: number): number {
  let count = 0;
  for (let at = 0; at < positions.length; at += width) if (!Number.isNaN(positions[at])) count++;
  return count;
}

/** Decoding a batch cannot pause, so on a huge grid it has few bins. */
export function mostBinsInBatch(steps: readonly number[]): number {
  return Math.max(1, Math.floor(VALUES_IN_A_DECODED_BATCH / sizeOf(steps)));
}

/** Goes through a part's spikes, a batch at a time. No batch spans two stretches. */
export class Playhead {
  /** How many rows have been taken. */
  row = 0;
  private stretch = 0;
  private taken = 0;

  constructor(
    private readonly stretches: readonly Stretch[],
    private readonly counts: SpikeCounts,
  ) {}

  get isAtEnd(): boolean {
    return this.stretch === this.stretches.length;
  }

  take(most: number): Observations {
    const [start, end] = this.stretches[this.stretch];
    const from = start + this.taken;
    const to = Math.min(end, from + most);
    const followsGap = this.stretch > 0 && from === start;
    this.row += to - from;
    this.taken = to === end ? 0 : to - start;
    if (to === end) this.stretch++;
    return observationsIn(this.counts, from, to, followsGap);
  }
}

export type EncodingBatch = [positions: { shape: number[]; data: Float64Array }, observations: Observations];

export function* encodingBatches(
  { stretches, positions, length }: Pick<Part, 'stretches' | 'positions' | 'length'>,
  counts: SpikeCounts,
): Generator<EncodingBatch> {
  const width = positions.length / length;
  for (const head = new Playhead(stretches, counts); !head.isAtEnd;) {
    const first = head.row;
    const observations = head.take(Math.ceil(VALUES_IN_AN_ENCODING_BATCH / counts.unitCount));
    yield [
      { shape: [head.row - first, width], data: positions.subarray(first * width, head.row * width) },
      observations,
    ];
  }
}
