import type { Observable } from 'rxjs';
import { Queue } from '../../support/queue.js';
import { empty, flow, relay } from '../index.js';

export function take<Value>(source: Observable<Value>, count: number): Observable<Value> {
  if (count === 0) return empty();
  return flow((out) => {
    let remaining = count;
    const next = (value: Value): void => {
      if (remaining === 0) return;
      remaining -= 1;
      out.next(value);
      if (remaining === 0) out.complete();
    };
    out.listen(source, { next });
  });
}

export function skip<Value>(source: Observable<Value>, count: number): Observable<Value> {
  return flow((out) => {
    let remaining = count;
    out.listen(source, { next: (value) => (remaining === 0 ? out.next(value) : remaining--) });
  });
}

export function takeLast<Value>(source: Observable<Value>, count: number): Observable<Value> {
  return flow((out) => {
    const kept = new Queue<Value>();
    const sendOne = (): boolean => {
      if (out.closed || kept.length === 0) return (out.complete(), false);
      out.next(kept.shift());
      return true;
    };
    const next = (value: Value): void => {
      kept.push(value);
      if (kept.length > count) kept.shift();
    };
    out.listen(source, { next, complete: () => out.trampoline.schedule(sendOne) });
  });
}

export function skipLast<Value>(source: Observable<Value>, count: number): Observable<Value> {
  return flow((out) => {
    const held = new Queue<Value>();
    const next = (value: Value): void => {
      held.push(value);
      if (held.length > count) out.next(held.shift());
    };
    out.listen(source, { next });
  });
}

/** Rx.NET's Where. `start` makes the test for each subscription, so that it may keep state. */
export function filter<Value>(source: Observable<Value>, start: () => (value: Value) => boolean): Observable<Value> {
  return flow((out) => void out.listen(source, relay(out, { accepts: start() })));
}
