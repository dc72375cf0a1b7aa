import type { Observable } from 'rxjs';
import { defineOperator, property, type ValuesOf } from '../../src/compiler/index.js';
import type { BinnedRecording as Binned } from '../../src/recording/binned-recording.js';
import { encodingBatches, Playhead } from '../../src/recording/part.js';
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
import { notesOf } from './notes.js';
import { progressOf } from './progress.js';
import { stopwatchOf } from './stopwatch.js';
import { type BinnedLoadedRecording, BinnedRecording } from './types.js';

const WATCHED_SPEED = 3;
const FRAMES_A_SECOND = 30;

/** Plays the first element of `source`. */
export function playFirst<Value = BinnedLoadedRecording>(
  source: Observable<unknown>,
  play: (value: Value) => Observable<unknown>,
): Observable<unknown> {
  return flow((out) => {
    let isPlaying = false;
    out.listen(source, {
      next(value) {
        if (isPlaying) return;
        isPlaying = true;
        out.listen(play(value as Value), {});
      },
      complete: () => (isPlaying ? undefined : out.complete()),
    });
  });
}

function* playEncodingPart(
  { encoded, counts, source }: BinnedLoadedRecording,
  context: OperatorContext,
): Generator<TensorValue[]> {
  if (source.savedModel) return;
  const showProgress = progressOf('Encoding', encoded.length, context);
  let done = 0;
  for (const batch of encodingBatches(encoded, counts)) {
    yield batch;
    showProgress((done += batch[0].shape[0]));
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
    playFirst(source, (recording) => fromIterable(context, () => playEncodingPart(recording, context))),
});

const playback = {
  Speed: property(
    nullableOf(Types.Double),
    null,
    `Times real time, or 0 for as fast as possible. By default 0, or ${WATCHED_SPEED} while it is viewed.`,
    { least: 0 },
  ),
  BatchSize: property(Types.Int32, 32, 'The most bins in a batch.', { least: 1 }),
};

function playDecodedPart(
  recording: Binned,
  properties: ValuesOf<typeof playback>,
  context: OperatorContext,
): Observable<unknown> {
  const { decoded, folds, counts, binWidth } = recording;
  const { clock, trampoline } = context;
  const stopwatch = stopwatchOf(recording, context);
  return flow((out) => {
    const head = new Playhead(folds.length > 0 ? [] : decoded.stretches, counts);
    let due: number | undefined;
    let cancelWait: Cancel | undefined;

    /** Returns whether the next batch follows at once. */
    function sendBatch(): boolean {
      stopwatch.start();
      if (head.isAtEnd) out.complete();
      if (out.closed || head.isAtEnd) return false;
      const speed = atLeast(0, 'Speed', properties.Speed ?? (context.watched ? WATCHED_SPEED : 0));
      const inFrame = speed === 0 ? Infinity : Math.max(1, Math.round(speed / FRAMES_A_SECOND / binWidth));
      const batch = head.take(
        Math.min(atLeast(1, 'BatchSize', properties.BatchSize), inFrame, notesOf(context).mostBinsInBatch),
      );
      const [size] = batch.shape;
      out.next(batch);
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
  summary:
    "Gives the spike counts of a recording's decoded part, in batches, and none of its positions. With folds it gives none.",
  properties: playback,
  inputs: 1,
  accepts: [BinnedRecording],
  output: Tensor,
  create: ([source], properties, context) =>
    playFirst(source, (recording) => playDecodedPart(recording, properties, context)),
});

export const playing = [PlayEncodingPart, PlayDecodedPart];
