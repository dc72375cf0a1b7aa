import type { Observable } from 'rxjs';
import type { Ending } from '../runtime/subjects.js';
import { Queue } from '../support/queue.js';

/** The elements of `source`, kept until they are asked for. `started` is called once it is subscribed. */
export async function* iterate<Value>(
  source: Observable<Value>,
  started: () => void,
  finished: () => Promise<unknown>,
): AsyncGenerator<Value, void> {
  const waiting = new Queue<Value>();
  let ending = undefined as Ending | undefined;
  let wake: (() => void) | undefined;
  const subscription = source.subscribe({
    next: (value) => (waiting.push(value), wake?.()),
    error: (error: unknown) => ((ending = { error }), wake?.()),
    complete: () => ((ending = 'completed'), wake?.()),
  });
  try {
    started();
    while (waiting.length > 0 || ending === undefined) {
      if (waiting.length > 0) yield waiting.shift();
      else await new Promise<void>((resolve) => (wake = resolve));
    }
    if (ending !== 'completed') throw ending.error;
  } finally {
    subscription.unsubscribe();
    await finished();
  }
}
