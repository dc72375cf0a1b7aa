import type { Observable } from 'rxjs';
import { TimeSpan } from '../../dotnet/index.js';
import { ShohinError } from '../../support/errors.js';
import { Queue } from '../../support/queue.js';
import { delayTicks, flow, map, type Cancel, type Clock } from '../index.js';
import { followUp, generationAfter } from './timers.js';

type Sequence<Value = unknown> = Observable<Value>;

/** Shifts the elements and the completion. An error is not delayed, and drops what is waiting. */
export function delay<Value>(source: Sequence<Value>, dueTime: TimeSpan, clock: Clock): Sequence<Value> {
  const ticks = delayTicks(dueTime);
  return flow((out) => {
    const waiting = new Queue<{ due: number; generation: number; send: () => void }>();
    let cancel: Cancel | undefined;
    let isSending = false;
    let failure: [unknown] | undefined;
    const setTimer = (): void => {
      isSending = false;
      if (failure !== undefined) out.error(failure[0]);
      cancel = waiting.length === 0 || out.closed ? undefined : clock.at(waiting.peek().due, sendOldest);
    };
    const sendOldest = (): void => {
      const { generation, send } = waiting.shift();
      out.trampoline.generation = generation;
      isSending = true;
      send();
      out.trampoline.afterwards(setTimer);
    };
    const postpone = (send: () => void): void => {
      waiting.push({ due: clock.elapsedTicks + ticks, generation: generationAfter(dueTime, out, clock), send });
      if (cancel === undefined) setTimer();
    };
    out.listen(source, {
      next: (value) => postpone(() => out.next(value)),
      // In Rx.NET, an error that an element brings back waits until that element has gone all its way.
      error: (error) => (isSending ? (failure = [error]) : out.error(error)),
      complete: () => postpone(() => out.complete()),
    });
    return () => cancel?.();
  });
}

export function delaySubscription<Value>(source: Sequence<Value>, dueTime: TimeSpan, clock: Clock): Sequence<Value> {
  return flow((out) => followUp(out, clock, dueTime, () => out.listen(source, {})));
}

/** Passes an element once no other has followed it for `dueTime`. */
export function throttle<Value>(source: Sequence<Value>, dueTime: TimeSpan, clock: Clock): Sequence<Value> {
  return flow((out) => {
    let latest: [Value] | undefined;
    let cancel: Cancel | undefined;
    const forget = (): void => (latest = undefined);
    const send = (): void => {
      if (latest === undefined) return;
      out.next(latest[0]);
      // Rx.NET forgets only now, so an element that is fed straight back in is dropped.
      out.trampoline.afterwards(forget);
    };
    out.listen(source, {
      next: (value) => {
        latest = [value];
        cancel?.();
        cancel = followUp(out, clock, dueTime, send);
      },
      complete: () => (cancel?.(), send(), out.complete()),
    });
    return () => cancel?.();
  });
}

/** Fails, or goes on with `other`, when the next element does not come within `dueTime`. */
export function timeout<Value>(
  source: Sequence<Value>,
  dueTime: TimeSpan,
  clock: Clock,
  other?: Sequence<Value>,
): Sequence<Value> {
  return flow((out) => {
    const expire = (): void => {
      if (other === undefined) {
        return out.error(new ShohinError('timeout', `no element came within ${dueTime.toString()}`));
      }
      input.unsubscribe();
      out.listen(other, {});
    };
    let cancel = followUp(out, clock, dueTime, expire);
    let count = 0;
    const input = out.feeder<Value>({
      next: (value) => {
        const number = ++count;
        cancel();
        out.next(value);
        // An element that was fed straight back in has set the timer already.
        out.trampoline.afterwards(() => number === count && !out.closed && (cancel = clock.after(dueTime, expire)));
      },
    });
    input.attach(source);
    return () => cancel();
  });
}

export function timeInterval<Value>(
  source: Sequence<Value>,
  clock: Clock,
): Sequence<{ Value: Value; Interval: TimeSpan }> {
  return flow((out) => {
    let last = clock.elapsedTicks;
    const measured = map(source, (Value) => {
      const before = last;
      last = clock.elapsedTicks;
      return { Value, Interval: TimeSpan.fromTicks(last - before) };
    });
    measured.subscribe(out);
  });
}
