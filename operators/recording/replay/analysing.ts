import type { Observable } from 'rxjs';
import { defineOperator, property } from '../../../src/compiler/index.js';
import { Types } from '../../../src/dotnet/index.js';
import { coarseMapOf } from '../../../src/recording/replay/coarse-map.js';
import { binEvents } from '../../../src/recording/replay/events.js';
import type * as values from '../../../src/recording/replay/replay.js';
import type { ShuffleOptions } from '../../../src/recording/replay/sequences.js';
import { testSequences } from '../../../src/recording/replay/shuffle-pool.js';
import { flow, type OperatorContext } from '../../../src/runtime/index.js';
import { concatMap } from '../../../src/runtime/rx/index.js';
import { afterSteps, requireWithin, withClassifier } from './long-work.js';
import { Bursts, ClassifiedBursts, Replay } from './types.js';

export const ClassifyBursts = defineOperator({
  name: 'ClassifyBursts',
  summary: 'Decodes each burst in short bins, and tells whether it is stationary, continuous or fragmented.',
  properties: { BinWidth: property(Types.Double, 0.01, 'The seconds that one bin of a burst spans.') },
  inputs: 1,
  accepts: [Bursts],
  output: ClassifiedBursts,
  create([source], { BinWidth: binWidth }, context) {
    requireWithin('BinWidth', binWidth, 0.0005, 0.5, ' seconds');
    const classify = (bursts: values.Bursts): Observable<values.ClassifiedBursts> =>
      afterSteps(context, function* () {
        const binned = binEvents(bursts.firing, bursts.intervals, binWidth);
        const kinds = yield* withClassifier({ ...bursts, binWidth }, context, (classifier) =>
          classifier.kindsOf(binned),
        );
        return { ...bursts, binWidth, events: binned.map((event, index) => ({ ...event, chances: kinds[index] })) };
      });
    return concatMap(source as Observable<values.Bursts>, classify);
  },
});

function tested(
  bursts: values.ClassifiedBursts,
  options: ShuffleOptions,
  context: OperatorContext,
): Observable<values.Replay> {
  return flow((out) => {
    const { events, fields } = bursts;
    const stopping = new AbortController();
    const progress = (done: number): void =>
      context.progress(done < events.length ? `Shuffling ${Math.floor((100 * done) / events.length)}%` : '');
    context.waitFor(
      testSequences(events, { map: coarseMapOf(fields), options }, { signal: stopping.signal, progress }),
      (tests) => {
        out.next({ ...bursts, ...options, events: events.map((event, index) => ({ ...event, ...tests[index] })) });
        out.complete();
      },
      (error) => out.error(error),
    );
    return () => stopping.abort();
  });
}

export const TestSequences = defineOperator({
  name: 'TestSequences',
  summary: 'Scores how steadily each burst moves, and gives it a p-value from shuffles of its units and of its bins.',
  properties: {
    Shuffles: property(Types.Int32, 500, 'How many shuffles of each kind an event is compared with.'),
    Seed: property(Types.Int32, 1, 'The same seed gives the same shuffles.'),
  },
  inputs: 1,
  accepts: [ClassifiedBursts],
  output: Replay,
  create([source], { Shuffles: shuffles, Seed: seed }, context) {
    requireWithin('Shuffles', shuffles, 1, 1_000_000);
    if (shuffles < 20) context.warn(`Shuffles is ${shuffles}, so no p can be below 0.05`, 'that takes 20 or more');
    return concatMap(source as Observable<values.ClassifiedBursts>, (bursts) =>
      tested(bursts, { shuffles, seed }, context),
    );
  },
});
