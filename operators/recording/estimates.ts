import { defineOperator } from '../../src/compiler/index.js';
import { type BinnedRecording as Binned, positionsIn } from '../../src/recording/binned-recording.js';
import { Decoding as Estimates } from '../../src/recording/decoding.js';
import { flow } from '../../src/runtime/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { modelNamed } from '../kit/decoder-models.js';
import { DecoderDataFrame, type DecoderDataValue } from '../kit/decoder-types.js';
import { progressOf } from './progress.js';
import { stopwatchOf } from './stopwatch.js';
import { BinnedRecording, DecodedBatch, type DecodedBatchValue, Decoding } from './types.js';

interface Frame {
  readonly Name: string;
  readonly DecoderData: DecoderDataValue;
}

function batchOf({ Name, DecoderData }: Frame, recording: Binned, from: number): DecodedBatchValue {
  const { Posterior, MaximumAPosterioriEstimate, Spread } = DecoderData;
  const rows = Posterior.shape[0];
  const { starts, axes, source } = recording;
  if (from + rows > starts.length)
    throw new ShohinError('bad-shape', 'more rows were decoded than the decoded part has bins');
  const positions = source.tracking
    ? positionsIn(recording, from, from + rows)
    : new Float64Array(rows * axes.length).fill(NaN);
  const Time = { shape: [rows], data: starts.subarray(from, from + rows) };
  const Position = { shape: [rows, axes.length], data: positions };
  return { Name, Time, Position, Posterior, MaximumAPosterioriEstimate, Spread, recording };
}

const AlignEstimates = defineOperator({
  name: 'AlignEstimates',
  summary:
    'Puts beside each batch of estimates the times and true positions of its bins, from the recording that is its second input.',
  inputs: 2,
  accepts: [DecoderDataFrame, BinnedRecording],
  output: DecodedBatch,
  decoderPlot: {
    kind: 'posterior',
    followsType: true,
    hasTruth: true,
    model: (batch, _, context) => modelNamed((batch as DecodedBatchValue).Name, context),
    batch(value) {
      const { Posterior, Time, Position, recording } = value as DecodedBatchValue;
      const truth = recording.source.tracking && (Position.data as Float64Array);
      return { posterior: Posterior, times: Time.data as Float64Array, truth };
    },
  },
  create: ([frames, recordings]) =>
    flow((out) => {
      let recording: Binned | undefined;
      let done = 0;
      out.listen(recordings, { next: (value) => (recording ??= value as Binned), complete: () => undefined });
      out.listen(frames, {
        next(frame) {
          if (!recording)
            throw new ShohinError('no-recording', 'there are estimates, but no recording has arrived yet');
          const batch = batchOf(frame as Frame, recording, recording.split + done);
          done += batch.Time.data.length;
          out.next(batch);
        },
      });
    }),
});

const CollectEstimates = defineOperator({
  name: 'CollectEstimates',
  summary:
    'Keeps the estimate and spread of every decoded bin, but no posterior, and gives them all when the last has come.',
  inputs: 1,
  accepts: [DecodedBatch],
  output: Decoding,
  create: ([source], _, context) =>
    flow((out) => {
      let estimates: Estimates | undefined;
      let showProgress: (done: number) => void;
      out.listen(source, {
        next(value) {
          const { recording, MaximumAPosterioriEstimate, Spread } = value as DecodedBatchValue;
          estimates ??= new Estimates(recording);
          showProgress ??= progressOf('Decoding', estimates.length, context);
          estimates.add(MaximumAPosterioriEstimate.data as Float32Array, Spread.data as Float32Array);
          showProgress(estimates.done);
          if (estimates.done < estimates.length) return;
          stopwatchOf(recording, context).stop();
          out.next(estimates);
        },
      });
    }),
});

export const estimates = [AlignEstimates, CollectEstimates];
