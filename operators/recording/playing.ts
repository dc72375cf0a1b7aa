import type { Observable } from 'rxjs';
import { defineOperator, property, type ValuesOf } from '../../src/compiler/index.js';
import { type BinnedRecording as Binned, positionsIn } from '../../src/recording/binned-recording.js';
import {
  type Cancel,
  flow,
  fromIterable,
  type OperatorContext,
  TICKS_PER_MILLISECOND,
} from '../../src/runtime/index.js';
import { nullableOf, tupleOf, Types } from '../../src/dotnet/index.js';
import { atLeast } from '../kit/require.js';
import { Tensor, type TensorValue } from '../kit/arrays/tensor.js';
import { progressOf } from './progress.js';
import { stopwatchOf } from './stopwatch.js';
import { type BinnedLoadedRecording, BinnedRecording } from './types.js';

const COUNTS_IN_ENCODING_BATCH = 100_000;
const WATCHED_SPEED = 3;
const FRAMES_A_SECOND = 30;

/** Plays the first recording of `source`. */
function playFirst(
  source: Observable<unknown>,
  play: (recording: BinnedLoadedRecording) => Observable<unknown>,
): Observable<unknown> {
  return flow((out) => {
    let isPlaying = false;
    out.listen(source, {
      next(recording) {
        if (isPlaying) return;
        isPlaying = true;
        out.listen(play(recording as BinnedLoadedRecording), {});
      },
      complete: () => (isPlaying ? undefined : out.complete()),
    });
  });
}

function* encodingBatches(recording: BinnedLoadedRecording, context: OperatorContext): Generator<TensorValue[]> {
  const { split, axes, counts, source } = recording;
  if (source.savedModel) return;
  const size = Math.ceil(COUNTS_IN_ENCODING_BATCH / counts.unitCount);
  const showProgress = progressOf('Encoding', split, context);
  for (let from = 0; from < split; from += size) {
    const to = Math.min(from + size, split);
    yield [{ shape: [to - from, axes.length], data: positionsIn(recording, from, to) }, counts.rows(from, to)];
    showProgress(to);
  }
}

const PlayEncodingPart = defineOperator({
  name: 'PlayEncodingPart',
  summary:
    "Gives the positions and spike counts of a recording's encoding part, in batches. With a saved model it gives none.",
  inputs: 1,
  accepts: [BinnedRecording],
  output: tupleOf([Tensor, Tensor]),
  create: ([source], _, context) =>
    playFirst(source, (recording) => fromIterable(context, () => encodingBatches(recording, context))),
});

const playback = {
  Speed: property(
    nullableOf(Types.Double),
    null,
    `Times real time, or 0 for as fast as possible. By default 0, or ${WATCHED_SPEED} while it is viewed.`,
  ),
  BatchSize: property(Types.Int32, 32, 'The most bins in a batch.'),
};

function playDecodedPart(
  recording: Binned,
  properties: ValuesOf<typeof playback>,
  context: OperatorContext,
): Observable<unknown> {
  const { starts, counts, binWidth } = recording;
  const { clock, trampoline } = context;
  const stopwatch = stopwatchOf(recording, context);
  return flow((out) => {
    let from = recording.split;
    let due: number | undefined;
    let cancelWait: Cancel | undefined;

    /** Returns whether the next batch follows at once. */
    function sendBatch(): boolean {
      stopwatch.start();
      if (from === starts.length) out.complete();
      if (out.closed || from === starts.length) return false;
      const speed = atLeast(0, 'Speed', properties.Speed ?? (context.watched ? WATCHED_SPEED : 0));
      const inFrame = speed === 0 ? Infinity : Math.max(1, Math.round(speed / FRAMES_A_SECOND / binWidth));
      const size = Math.min(atLeast(1, 'BatchSize', properties.BatchSize), inFrame, starts.length - from);
      out.next(counts.rows(from, (from += size)));
      due =
        speed === 0
          ? undefined
          : (due ?? clock.elapsedTicks) + (size * binWidth * 1000 * TICKS_PER_MILLISECOND) / speed;
      if (due === undefined) return true;
      stopwatch.stop();
      if (!out.closed) cancelWait = clock.at(due, resume);
      return false;
    }

    function resume(): void {
      cancelWait = undefined;
      trampoline.schedule(() => {
        try {
          return sendBatch();
        } catch (error) {
          out.error(error);
          return false;
        }
      });
    }

    out.listen(context.changes('Speed'), {
      next() {
        due = undefined;
        if (cancelWait === undefined) return;
        cancelWait();
        cancelWait = clock.at(clock.elapsedTicks, resume);
      },
    });
    resume();
    return () => cancelWait?.();
  });
}

const PlayDecodedPart = defineOperator({
  name: 'PlayDecodedPart',
  summary: "Gives the spike counts of a recording's decoded part, in batches, and none of its positions.",
  properties: playback,
  inputs: 1,
  accepts: [BinnedRecording],
  output: Tensor,
  create: ([source], properties, context) =>
    playFirst(source, (recording) => playDecodedPart(recording, properties, context)),
});

export const playing = [PlayEncodingPart, PlayDecodedPart];
