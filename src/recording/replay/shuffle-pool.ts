import { once } from 'node:events';
import { usableCores } from '../../support/cores.js';
import { startWorker } from '../../support/workers.js';
import type { CoarseMap } from './coarse-map.js';
import type { EventSpikes, SequenceTest, ShuffleOptions } from './sequences.js';

/** Starting a thread takes about as long as so many shuffles. */
const SHUFFLES_FOR_A_THREAD = 10_000;

export interface ShuffleWork {
  readonly map: CoarseMap;
  readonly options: ShuffleOptions;
}

/** Tests the events on the cores that there are. Each thread takes the next event when it is free. */
export async function testSequences(
  events: readonly EventSpikes[],
  work: ShuffleWork,
  { signal, progress }: { signal: AbortSignal; progress: (done: number) => void },
): Promise<SequenceTest[]> {
  const worthwhile = Math.ceil((events.length * work.options.shuffles) / SHUFFLES_FOR_A_THREAD);
  const length = Math.min(usableCores(), events.length, worthwhile);
  const workers = Array.from({ length }, () => startWorker('shuffles', { data: work }));
  const tests = new Array<SequenceTest>(events.length);
  let [taken, done] = [0, 0];
  try {
    await Promise.all(
      workers.map(async (worker) => {
        while (taken < events.length) {
          const index = taken++;
          const { start, firsts, units } = events[index];
          // A view would take the whole recording's spikes along.
          worker.postMessage({ start, firsts, units: units.slice() });
          [tests[index]] = (await once(worker, 'message', { signal })) as [SequenceTest];
          progress(++done);
        }
      }),
    );
    return tests;
  } finally {
    for (const worker of workers) void worker.terminate();
  }
}
