import type { Backend } from './backends/backend.js';
import { type EvidenceOf, Filter } from './filter.js';
import { type Plan, reversed } from './plan.js';
import type { FloatArray } from './tensor.js';

export interface Batch {
  readonly rows: number;
  readonly evidenceOf: EvidenceOf;
  /** Whether it has nothing to do with the batches before. */
  readonly followsGap?: boolean;
}

/**
 * The posterior of each batch given all the rows, before and after: the forward filter times a message from the same
 * filter run backward. A first backward pass keeps one message for each stretch of about √M rows, and the rest are
 * made again when their stretch comes, so memory grows with √M. Between posteriors it pauses often, giving nothing.
 */
export function* smooth(
  batches: readonly Batch[],
  plan: Plan,
  backend: Backend,
): Generator<FloatArray | undefined, void, undefined> {
  const forward = new Filter(plan, backend);
  const backward = new Filter(reversed(plan), backend);
  try {
    const stretches = stretchesOf(batches);
    const checkpoints: FloatArray[] = [];
    for (let index = stretches.length - 1; index >= 0; index--) {
      checkpoints.push(backward.state());
      if (index === 0) break;
      if (stretches[index][0].followsGap) backward.reset();
      else for (const { rows, evidenceOf } of stretches[index].toReversed()) yield* backward.steps(rows, evidenceOf);
    }

    // Row r of a stretch sends message r, and receives message r + 1.
    const { width } = backward;
    const rowsOf = (stretch: readonly Batch[]): number => stretch.reduce((sum, { rows }) => sum + rows, 0);
    const messages = backward.outputFor(1 + stretches.reduce((most, stretch) => Math.max(most, rowsOf(stretch)), 0));
    for (const stretch of stretches) {
      let row = rowsOf(stretch);
      const checkpoint = checkpoints.pop()!;
      messages.set(checkpoint, row * width);
      backward.setState(checkpoint);
      for (const { rows, evidenceOf } of stretch.toReversed()) {
        yield* backward.steps(rows, evidenceOf, messages.subarray((row -= rows) * width));
      }
      if (stretch[0].followsGap) forward.reset();
      for (const { rows, evidenceOf } of stretch) {
        const posterior = forward.outputFor(rows);
        yield* forward.steps(rows, evidenceOf, posterior, messages.subarray((row + 1) * width));
        row += rows;
        yield posterior;
      }
    }
  } finally {
    forward.dispose();
    backward.dispose();
  }
}

function stretchesOf(batches: readonly Batch[]): Batch[][] {
  const enough = Math.sqrt(batches.reduce((rows, batch) => rows + batch.rows, 0));
  const stretches: Batch[][] = [];
  let rows = Infinity;
  for (const batch of batches) {
    if (rows > enough || batch.followsGap) {
      stretches.push([]);
      rows = 0;
    }
    stretches[stretches.length - 1].push(batch);
    rows += batch.rows;
  }
  return stretches;
}
