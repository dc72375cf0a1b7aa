import type { Filter } from './filter.js';
import type { Spikes } from './spikes.js';
import type { FloatArray } from './tensor.js';
import { multiply, scale, sumOf } from './vectors.js';

/**
 * The posterior of each batch given all the rows, before and after: the forward filter times a message from the same
 * filter run backward. A first backward pass keeps one message for each stretch of about √M rows, and the rest are
 * made again when their stretch comes, so memory grows with √M.
 */
export function* smooth(
  batches: readonly Spikes[],
  forward: Filter,
  backward: Filter,
  ignoreNoSpikes: boolean,
): Generator<FloatArray, void, undefined> {
  const stretches = stretchesOf(batches);
  const checkpoints: FloatArray[] = [];
  const message = backward.uniformState();
  for (let index = stretches.length - 1; index >= 0; index--) {
    checkpoints.push(message.slice());
    if (index > 0) for (const batch of stretches[index].toReversed()) backward.run(batch, message, ignoreNoSpikes);
  }

  const state = forward.uniformState();
  for (const stretch of stretches) {
    message.set(checkpoints.pop()!);
    const pending = stretch.toReversed().map((batch) => {
      const toLastRow = message.slice();
      return { batch, toLastRow, toRowsBefore: backward.run(batch, message, ignoreNoSpikes) };
    });
    for (const { batch, toLastRow, toRowsBefore } of pending.reverse()) {
      const posterior = forward.run(batch, state, ignoreNoSpikes);
      for (let start = 0, end = forward.width; start < posterior.length; start = end, end += forward.width) {
        const row = posterior.subarray(start, end);
        multiply(row, end < posterior.length ? toRowsBefore.subarray(end) : toLastRow);
        scale(row, 1 / sumOf(row));
      }
      yield posterior;
    }
  }
}

function stretchesOf(batches: readonly Spikes[]): Spikes[][] {
  const enough = Math.sqrt(batches.reduce((rows, batch) => rows + batch.rows, 0));
  const stretches: Spikes[][] = [];
  let rows = Infinity;
  for (const batch of batches) {
    if (rows > enough) {
      stretches.push([]);
      rows = 0;
    }
    stretches[stretches.length - 1].push(batch);
    rows += batch.rows;
  }
  return stretches;
}
