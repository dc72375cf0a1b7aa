import type { Observable } from 'rxjs';
import { flow, type Sink } from '../index.js';
import { Queue } from '../../support/queue.js';

type Sequence<Value = unknown> = Observable<Value>;

/**
 * `combine` takes each element and gives a result if it can. Rx.NET completes when all the sources have, or at an
 * element that gives no result while all the others have.
 */
function combining(
  sources: readonly Sequence[],
  out: Sink,
  combine: (value: unknown, index: number) => unknown[] | undefined,
): void {
  let running = sources.length;
  const complete = (): void => (--running === 0 ? out.complete() : undefined);
  sources.forEach((source, index) => {
    const next = (value: unknown): void => {
      const result = combine(value, index);
      if (result !== undefined) out.next(result);
      else if (running === 1) out.complete();
    };
    out.listen(source, { next, complete });
  });
}

export function zip(sources: readonly Sequence[]): Sequence {
  return flow((out) => {
    const queues = sources.map(() => new Queue<unknown>());
    let emptyQueues = queues.length;
    const takeFrom = (queue: Queue<unknown>): unknown => {
      if (queue.length === 1) emptyQueues += 1;
      return queue.shift();
    };
    combining(sources, out, (value, index) => {
      queues[index].push(value);
      if (queues[index].length > 1 || --emptyQueues > 0) return undefined;
      if (queues.length === 2) return [takeFrom(queues[0]), takeFrom(queues[1])];
      return queues.map(takeFrom);
    });
  });
}

const NOTHING_YET = Symbol('nothing yet');

export function combineLatest(sources: readonly Sequence[]): Sequence {
  return flow((out) => {
    const latest: unknown[] = sources.map(() => NOTHING_YET);
    let silent = sources.length;
    combining(sources, out, (value, index) => {
      if (silent > 0 && latest[index] === NOTHING_YET) silent -= 1;
      latest[index] = value;
      if (silent > 0) return undefined;
      return latest.length === 2 ? [latest[0], latest[1]] : latest.slice();
    });
  });
}

/** Rx.NET holds the last element, and the completion, until the next trigger. */
export function sample(source: Sequence, trigger: Sequence): Sequence {
  return flow((out) => {
    let latest: unknown = NOTHING_YET;
    let sourceEnded = false;
    let triggerEnded = false;
    const send = (): void => {
      const value = latest;
      latest = NOTHING_YET;
      if (value !== NOTHING_YET) out.next(value);
      if (sourceEnded) out.complete();
    };
    out.listen(source, {
      next: (value) => (latest = value),
      complete: () => {
        sourceEnded = true;
        if (triggerEnded) out.complete();
      },
    });
    out.listen(trigger, { next: send, complete: () => ((triggerEnded = true), send()) });
  });
}

export function takeUntil(source: Sequence, trigger: Sequence): Sequence {
  return flow((out) => {
    out.listen(trigger, { next: () => out.complete(), complete: () => undefined });
    out.listen(source, {});
  });
}
