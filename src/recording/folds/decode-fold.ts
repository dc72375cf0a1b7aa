import { createModel, type PointProcessModel } from '../../decoder/model.js';
import type { ModelOptions } from '../../decoder/options.js';
import { summarizeWithPositions } from '../../decoder/summaries.js';
import type { Tensor } from '../../decoder/tensor.js';
import { encodingBatches, mostBinsInBatch, type Part, Playhead, type Stretch } from '../part.js';
import type { SpikeCounts } from '../spike-counts.js';

const BINS_IN_A_BATCH = 64;

/** One block of a cross-validation, as plain data. */
export interface FoldJob {
  readonly options: ModelOptions;
  readonly counts: SpikeCounts;
  readonly encoded: Pick<Part, 'stretches' | 'positions' | 'length'>;
  readonly decoded: readonly Stretch[];
  /** The row of the whole decoded part that its first bin is. */
  readonly first: number;
  readonly smooths: boolean;
}

/** Rows of the decoded part, from `first` on. */
export interface DecodedRows {
  readonly first: number;
  readonly posterior: Tensor;
  readonly estimate: Tensor;
  readonly map: Tensor;
  readonly spread: Tensor;
}

function* posteriorsOf(model: PointProcessModel, { decoded, counts, smooths }: FoldJob): Generator<Tensor | undefined> {
  const smoothing = smooths ? model.startSmoothing() : undefined;
  for (const head = new Playhead(decoded, counts); !head.isAtEnd;) {
    const observations = head.take(Math.min(BINS_IN_A_BATCH, mostBinsInBatch(model.grid.shape)));
    yield smoothing ? void smoothing.add(observations) : model.decode(observations);
  }
  if (smoothing) yield* smoothing.finishInSteps();
}

/** Gives the block's rows in order, and nothing at each pause in the work. */
export function* decodeFold(job: FoldJob, onWarning: (message: string) => void): Generator<DecodedRows | undefined> {
  const model = createModel({ ...job.options, onWarning });
  try {
    for (const [positions, observations] of encodingBatches(job.encoded, job.counts)) {
      model.encode(positions, observations);
      yield;
    }
    yield* model.prepare();
    let { first } = job;
    for (const decoded of posteriorsOf(model, job)) {
      if (decoded === undefined) {
        yield;
        continue;
      }
      const { summary, positions: posterior } = summarizeWithPositions(model, decoded);
      yield { first, posterior, estimate: summary.estimate, map: summary.map, spread: summary.spread };
      first += decoded.shape[0];
    }
  } finally {
    model.dispose();
  }
}
