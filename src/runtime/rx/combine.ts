import type { Observable } from 'rxjs';
import { flow, relay, type Sink } from '../index.js';
import { Queue } from '../../support/queue.js';

type Sequence<Value = unknown> = Observable<Value>;

/** What a combinator does with the elements of one of its sources. */
interface Side {
  /** Whether the element gives a result. */
  accepts(value: unknown): boolean;
  result(value: unknown): unknown[];
}

/**
 * Rx.NET completes when all the sources have, or at an element that gives no result while all the others have. A side
 * calls `missed` for such an element.
 */
function combining(
  sources: readonly Sequence[],
  out: Sink,
  sideAt: (index: number, missed: () => false) => Side,
): void {
  let running = sources.length;
  const complete = (): void => (--running === 0 ? out.complete() : undefined);
  const missed = (): false => (running === 1 && out.complete(), false);
  sources.forEach((source, index) => {
    const { accepts, result } = sideAt(index, missed);
    out.listen(source, relay(out, { accepts, result, complete }));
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
    combining(sources, out, (index, missed) => {
      const own = queues[index];
      const accepts = (value: unknown): boolean => {
        if (own.length === 0 && emptyQueues === 1) return true;
        if (own.length === 0) emptyQueues -= 1;
        own.push(value);
        return missed();
      };
      const other = queues[1 - index];
      const result: Side['result'] =
        queues.length !== 2
          ? (value): unknown[] => queues.map((queue) => (queue === own ? value : takeFrom(queue)))
          : index === 0
            ? (value): unknown[] => [value, takeFrom(other)]
            : (value): unknown[] => [takeFrom(other), value];
      return { accepts, result };
    });
  });
}

const NOTHING_YET = Symbol('nothing yet');

export function combineLatest(sources: readonly Sequence[]): Sequence {
  return flow((out) => {
    const latest: unknown[] = sources.map(() => NOTHING_YET);
    let silent = sources.length;
    const result = latest.length === 2 ? (): unknown[] => [latest[0], latest[1]] : (): unknown[] => latest.slice();
    combining(sources, out, (index, missed) => ({
      accepts: (value) => {
        if (silent > 0 && latest[index] === NOTHING_YET) silent -= 1;
        latest[index] = value;
        return silent === 0 || missed();
      },
      result,
    }));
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

/** Drops `source`, its completion too, until `trigger` gives an element. */
export function skipUntil(source: Sequence, trigger: Sequence): Sequence {
  return flow((out) => {
    let isOpen = false;
    const opener = out.feeder({ next: () => ((isOpen = true), opener.unsubscribe()), complete: () => undefined });
    opener.attach(trigger);
    out.listen(source, { next: (value) => isOpen && out.next(value), complete: () => isOpen && out.complete() });
  });
}

/** Pairs. With `endsIfEmpty`, it completes at the first element that comes after `other` has ended with none. */
export function withLatestFrom(source: Sequence, other: Sequence, { endsIfEmpty = false } = {}): Sequence {
  return flow((out) => {
    let latest: unknown;
    let otherIs: 'silent' | 'empty' | 'heard' = 'silent';
    out.listen(other, {
      next: (value) => ((latest = value), (otherIs = 'heard')),
      complete: () => endsIfEmpty && otherIs === 'silent' && (otherIs = 'empty'),
    });
    const accepts = (): boolean => otherIs === 'heard' || (otherIs === 'empty' && out.complete(), false);
    out.listen(source, relay(out, { accepts, result: (value) => [value, latest] }));
  });
}

/** Rx.NET's Amb. */
export function race(sources: readonly Sequence[]): Sequence {
  return flow((out) => {
    let winner: Sink | undefined;
    const wins = (runner: Sink): boolean => {
      if (winner === undefined) {
        winner = runner;
        for (const other of runners) if (other !== runner) other.unsubscribe();
      }
      return winner === runner;
    };
    const runners = sources.map(() => {
      const runner: Sink = out.feeder({
        next: (value) => wins(runner) && out.next(value),
        error: (error) => wins(runner) && out.error(error),
        complete: () => wins(runner) && out.complete(),
      });
      return runner;
    });
    // Rx.NET subscribes to both of a pair whatever happens, but of more than two only until one has won.
    runners.forEach((runner, index) =>
      out.trampoline.afterwards(() => (winner === undefined || sources.length === 2) && runner.attach(sources[index])),
    );
  });
}

export function sequenceEqual(first: Sequence, second: Sequence, equal: (a: unknown, b: unknown) => boolean): Sequence {
  return flow((out) => {
    const sides = [first, second].map((source) => ({ source, unmatched: new Queue<unknown>(), ended: false }));
    const answer = (result: boolean): void => (out.next(result), out.complete());
    sides.forEach((side, index) => {
      const other = sides[1 - index];
      out.listen(side.source, {
        next: (value) => {
          if (other.unmatched.length === 0 && !other.ended) side.unmatched.push(value);
          else if (other.unmatched.length === 0 || !equal(other.unmatched.shift(), value)) answer(false);
        },
        complete: () => {
          side.ended = true;
          if (other.unmatched.length > 0) answer(false);
          else if (other.ended && side.unmatched.length === 0) answer(true);
        },
      });
    });
  });
}
