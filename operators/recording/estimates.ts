import type { DecoderPlot } from '../../src/compiler/for-tools.js';
import { defineOperator } from '../../src/compiler/index.js';
import type { Grid } from '../../src/decoder/grid.js';
import type { FloatArray } from '../../src/decoder/tensor.js';
import type { BinnedRecording as Binned } from '../../src/recording/binned-recording.js';
import { Decoding as Estimates } from '../../src/recording/decoding.js';
import { shownRows } from '../../src/recording/report/traces.js';
import { doubtsOfResult } from '../../src/recording/trust/index.js';
import { flow } from '../../src/runtime/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { modelNamed } from '../kit/decoder-models.js';
import { DecoderDataFrame, type DecoderDataValue } from '../kit/decoder-types.js';
import { notesOf, warn } from './notes.js';
import { progressOf } from './progress.js';
import { stopwatchOf } from './stopwatch.js';
import { BinnedRecording, DecodedBatch, type DecodedBatchValue, Decoding } from './types.js';

interface Frame {
  readonly Name: string;
  readonly DecoderData: Omit<DecoderDataValue, 'CenterOfMass'>;
}

export function batchOf({ Name, DecoderData }: Frame, recording: Binned, grid: Grid, first: number): DecodedBatchValue {
  const { Posterior, MaximumAPosterioriEstimate, Estimate, Spread } = DecoderData;
  const [rows, width] = [Posterior.shape[0], recording.axes.length];
  const { times, truth, length } = recording.decoded;
  if (first + rows > length)
    throw new ShohinError('bad-shape', 'more rows were decoded than the decoded part has bins');
  const Time = { shape: [rows], data: times.subarray(first, first + rows) };
  const Position = { shape: [rows, width], data: truth.subarray(first * width, (first + rows) * width) };
  return { Name, Time, Position, Posterior, MaximumAPosterioriEstimate, Estimate, Spread, recording, grid, first };
}

export const BATCH_PLOT: DecoderPlot = {
  kind: 'posterior',
  followsType: true,
  hasTruth: true,
  model: (batch, _, context) => modelNamed((batch as DecodedBatchValue).Name, context),
  batch(value) {
    const { Posterior, Time, Position, recording } = value as DecodedBatchValue;
    const truth = recording.source.tracking && (Position.data as Float64Array);
    return { posterior: Posterior, times: Time.data as Float64Array, truth };
  },
};

const AlignEstimates = defineOperator({
  name: 'AlignEstimates',
  summary:
    'Puts beside each batch of estimates the times and true positions of its bins, from the recording that is its second input.',
  inputs: 2,
  accepts: [DecoderDataFrame, BinnedRecording],
  output: DecodedBatch,
  decoderPlot: BATCH_PLOT,
  create: ([frames, recordings], _, context) =>
    flow((out) => {
      let recording: Binned | undefined;
      let done = 0;
      out.listen(recordings, { next: (value) => (recording ??= value as Binned), complete: () => undefined });
      out.listen(frames, {
        next(value) {
          if (!recording)
            throw new ShohinError('no-recording', 'there are estimates, but no recording has arrived yet');
          const frame = value as Frame;
          const batch = batchOf(frame, recording, modelNamed(frame.Name, context).grid, done);
          done += batch.Time.data.length;
          out.next(batch);
        },
      });
    }),
});

const CollectEstimates = defineOperator({
  name: 'CollectEstimates',
  summary:
    'Keeps the estimate and spread of every decoded bin, but no posterior, and gives them all when the last has come. It warns if they are no better than chance.',
  inputs: 1,
  accepts: [DecodedBatch],
  output: Decoding,
  create: ([source], _, context) =>
    flow((out) => {
      let estimates: Estimates | undefined;
      let showProgress: (done: number) => void;
      out.listen(source, {
        next(value) {
          const { recording, grid, first, Posterior, Estimate, Spread } = value as DecodedBatchValue;
          estimates ??= new Estimates(recording, notesOf(context).isPlotted ? shownRows(recording) : undefined);
          showProgress ??= progressOf('Decoding', estimates.length, context);
          estimates.add(first, Estimate.data as FloatArray, Spread.data as FloatArray);
          estimates.addPosteriors(first, Posterior.data as FloatArray, grid);
          showProgress(estimates.done);
          if (estimates.done < estimates.length) return;
          stopwatchOf(recording, context).stop();
          for (const { message, hint } of doubtsOfResult(estimates)) warn(context, message, hint);
          out.next(estimates);
        },
      });
    }),
});

export const estimates = [AlignEstimates, CollectEstimates];
