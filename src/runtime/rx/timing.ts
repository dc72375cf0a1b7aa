import type { Observable } from 'rxjs';
import { TimeSpan } from '../../dotnet/index.js';
import { ShohinError } from '../../support/errors.js';
import { Queue } from '../../support/queue.js';
import { delayTicks, flow, map, type Cancel, type Clock } from '../index.js';

type Sequence<Value = unknown> = Observable<Value>;

/** Shifts the elements and the completion. An error is not delayed, and drops what is waiting. */
export function delay<Value>(source: Sequence<Value>, dueTime: TimeSpan, clock: Clock): Sequence<Value> {
  const ticks = delayTicks(dueTime);
  return flow((out) => {
    const waiting = new Queue<{ due: number; send: () => void }>();
    let cancel: Cancel | undefined;
    const setTimer = (): void => {
      cancel = waiting.length === 0 || out.closed ? undefined : clock.at(waiting.peek().due, sendOldest);
    };
    const sendOldest = (): void => {
      waiting.shift().send();
      out.trampoline.afterwards(setTimer);
    };
    const postpone = (send: () => void): void => {
      waiting.push({ due: clock.elapsedTicks + ticks, send });
      if (cancel === undefined) setTimer();
    };
    out.listen(source, {
      next: (value) => postpone(() => out.next(value)),
      complete: () => postpone(() => out.complete()),
    });
    return () => cancel?.();
  });
}

export function delaySubscription<Value>(source: Sequence<Value>, dueTime: TimeSpan, clock: Clock): Sequence<Value> {
  return flow((out) => clock.after(dueTime, () => out.listen(source, {})));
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
        cancel = clock.after(dueTime, send);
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
    let cancel = clock.after(dueTime, expire);
    const restart = (): void => {
      cancel();
      if (!out.closed) cancel = clock.after(dueTime, expire);
    };
    const input = out.feeder<Value>({
      next: (value) => {
        cancel();
        out.next(value);
        out.trampoline.afterwards(restart);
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
