import { parentPort, workerData } from 'node:worker_threads';
import { causeOf, ShohinError } from '../../support/errors.js';
import { decodeFold, type FoldJob } from './decode-fold.js';
import type { FoldMessage } from './threads.js';

/** Posteriors are large, so it waits for a slow disk rather than let them pile up. */
const MOST_UNREAD_BATCHES = 64;

const unread = workerData as Int32Array;
const send = (message: FoldMessage): void => parentPort!.postMessage(message);

parentPort!.on('message', (job: FoldJob) => {
  try {
    for (const rows of decodeFold(job, (warning) => send({ warning }))) {
      if (rows === undefined) continue;
      // A copy is moved: the back end may own the memory.
      const data = rows.posterior.data.slice();
      Atomics.add(unread, 0, 1);
      parentPort!.postMessage({ rows: { ...rows, posterior: { shape: rows.posterior.shape, data } } }, [data.buffer]);
      while (Atomics.load(unread, 0) >= MOST_UNREAD_BATCHES) Atomics.wait(unread, 0, MOST_UNREAD_BATCHES);
    }
    send({ isDone: true });
  } catch (error) {
    const { code, hint } = error instanceof ShohinError ? error : ({ code: 'limit', hint: undefined } as const);
    send({ fault: { code, message: causeOf(error), hint } });
  }
});
