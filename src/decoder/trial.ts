// A small simulated decode, by which a back end or a device is checked and timed.
import { createModel, type PointProcessModel } from './model.js';
import type { ModelOptions, RuntimeOptions } from './options.js';
import type { FloatArray, TensorLike } from './tensor.js';

/** As upstream's results are held to. */
export const TRIAL_TOLERANCE = 2e-4;

const CELLS = 16;
const ENCODED_ROWS = 600;
const BATCH_ROWS = 7;
const CHECKED_BATCHES = 3;
const TIMING_MILLISECONDS = 150;

const boxOf = (steps: number[]): ModelOptions => ({
  steps,
  covariateBandwidth: [8, 8],
  sigmaRandomWalk: 4,
  numUnits: CELLS,
});
const TIMED = boxOf([50, 50]);
/** Between them they take every kind of step that a back end has. */
const CHECKED: readonly ModelOptions[] = [
  TIMED,
  {
    ...boxOf([9, 12]),
    decoderType: 'HybridStateSpaceClassifier',
    encoderType: 'ClusterlessMarks',
    numChannels: CELLS,
    markBandwidth: [5],
  },
  { ...boxOf([9, 12]), estimator: 'Adaptive', binWidth: 0.25 },
];

export interface TrialResult {
  /** The greatest relative difference from the reference, over every value of every posterior. */
  readonly difference: number;
  /** For a row of a 50×50 grid, in the quickest batch. */
  readonly microseconds: number;
}

/** An animal that sweeps the box among a lattice of place cells. */
function rowsOf({ encoderType }: ModelOptions, from: number, rows: number): [TensorLike, TensorLike] {
  const hasMarks = encoderType === 'ClusterlessMarks';
  const places: number[] = [];
  const spikes: number[] = [];
  for (let row = from; row < from + rows; row++) {
    const [x, y] = [50 + 49 * Math.sin(0.071 * row), 50 + 49 * Math.sin(0.113 * row)];
    places.push(x, y);
    for (let cell = 0; cell < CELLS; cell++) {
      const distance = Math.hypot(x - 12.5 - 25 * (cell % 4), y - 12.5 - 25 * Math.floor(cell / 4));
      const draw = ((row * CELLS + cell) * Math.SQRT2) % 1;
      const isSpike = draw < 0.02 + 0.6 * Math.exp(-((distance / 18) ** 2));
      spikes.push(hasMarks ? (isSpike ? 20 * draw : NaN) : Number(isSpike));
    }
  }
  return [
    { shape: [rows, 2], data: places },
    { shape: hasMarks ? [rows, 1, CELLS] : [rows, CELLS], data: Float32Array.from(spikes) },
  ];
}

function withModel<Result>(
  options: ModelOptions,
  use: (model: PointProcessModel, batches: TensorLike[]) => Result,
): Result {
  const model = createModel(options);
  try {
    model.encode(...rowsOf(options, 0, ENCODED_ROWS));
    const batchAt = (_: unknown, index: number): TensorLike =>
      rowsOf(options, ENCODED_ROWS + index * BATCH_ROWS, BATCH_ROWS)[1];
    return use(model, Array.from({ length: CHECKED_BATCHES }, batchAt));
  } finally {
    model.dispose();
  }
}

function posteriorsOf(options: ModelOptions): FloatArray[] {
  return withModel(options, (model, batches) => batches.map((batch) => model.decode(batch).data));
}

function quickestRow(model: PointProcessModel, batches: readonly TensorLike[]): number {
  let quickest = Infinity;
  for (let spent = 0, calls = 0; spent < TIMING_MILLISECONDS || calls < batches.length; calls++) {
    const start = performance.now();
    model.decode(batches[calls % batches.length]);
    const milliseconds = performance.now() - start;
    spent += milliseconds;
    quickest = Math.min(quickest, milliseconds);
  }
  return (1000 * quickest) / BATCH_ROWS;
}

/** The reference is the plain TypeScript loops, which work in Float64. It throws if the back end or device is not here. */
export function runTrial(runtime: RuntimeOptions): TrialResult {
  let difference = 0;
  for (const options of CHECKED) {
    const found = posteriorsOf({ ...options, ...runtime });
    posteriorsOf({ ...options, backend: 'typescript' }).forEach((expected, batch) => {
      for (let at = 0; at < expected.length; at++)
        difference = Math.max(difference, Math.abs(found[batch][at] / expected[at] - 1));
    });
  }
  return { difference, microseconds: withModel({ ...TIMED, ...runtime }, quickestRow) };
}
