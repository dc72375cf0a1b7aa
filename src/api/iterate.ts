import type { Observable } from 'rxjs';
import type { Execution } from '../runtime/execution.js';
import type { Ending } from '../runtime/subjects.js';
import { ShohinError } from '../support/errors.js';
import { Queue } from '../support/queue.js';
import { MEGABYTE } from '../support/text-file.js';

/** The run waits for the loop from here on. */
const HOLD_AT_BYTES = 32 * MEGABYTE;
/** Pushes and ports cannot be made to wait, so the run fails here. */
const MOST_BYTES = 512 * MEGABYTE;
/** What any element counts for: the two limits are then some 65,000 and a million small ones. */
const ELEMENT_BYTES = 512;

/** Roughly, from its typed arrays, texts and lists. */
function bytesIn(value: unknown, depth = 0): number {
  if (typeof value === 'string') return value.length;
  if (typeof value !== 'object' || value === null) return 0;
  if (ArrayBuffer.isView(value)) return value.byteLength;
  if (depth === 4) return 0;
  const parts = Array.isArray(value) ? (value as unknown[]) : Object.values(value);
  if (parts.length > 16) return parts.length * (8 + bytesIn(parts[0], depth + 1));
  return parts.reduce((sum: number, part) => sum + bytesIn(part, depth + 1), 0);
}

function tooFarBehind(): ShohinError {
  return new ShohinError(
    'limit',
    `the loop over the run's output is too slow: past the limit of a million elements or ${MOST_BYTES / MEGABYTE} MB behind`,
    {
      hint: 'push more slowly, or subscribe to run.output and drop what you cannot keep up with',
    },
  );
}

/** The elements of `source`, kept until they are asked for. `started` is called once it is subscribed. */
export async function* iterate<Value>(
  source: Observable<Value>,
  execution: Execution,
  started: () => void,
  finished: () => Promise<unknown>,
): AsyncGenerator<Value, void> {
  const waiting = new Queue<Value>();
  const sizes = new Queue<number>();
  let backlog = 0;
  let release = undefined as (() => void) | undefined;
  let ending = undefined as Ending | undefined;
  let wake: (() => void) | undefined;
  const next = (value: Value): void => {
    if (backlog > MOST_BYTES) throw tooFarBehind();
    const size = ELEMENT_BYTES + bytesIn(value);
    waiting.push(value);
    sizes.push(size);
    if ((backlog += size) > HOLD_AT_BYTES) release ??= execution.trampoline.hold();
    wake?.();
  };
  const subscription = source.subscribe({
    next,
    error: (error: unknown) => ((ending = { error }), wake?.()),
    complete: () => ((ending = 'completed'), wake?.()),
  });
  try {
    started();
    while (waiting.length > 0 || ending === undefined) {
      if (waiting.length === 0) {
        await new Promise<void>((resolve) => (wake = resolve));
        continue;
      }
      if ((backlog -= sizes.shift()) < HOLD_AT_BYTES / 2) {
        release?.();
        release = undefined;
      }
      yield waiting.shift();
    }
    if (ending !== 'completed') throw ending.error;
  } finally {
    subscription.unsubscribe();
    await finished();
  }
}
