import type { Observable } from 'rxjs';
import type { OperatorContext } from './context.js';
import { flow } from './flow.js';

/**
 * One element for each turn of the run's trampoline, as Rx.NET makes a sequence from a list. A long one lets the event
 * loop turn. `open` is called for each subscription, and its iterator is closed if that ends early.
 */
export function fromIterable<Value>(context: OperatorContext, open: () => Iterable<Value>): Observable<Value> {
  return flow((out) => {
    const iterator = open()[Symbol.iterator]();
    // The iterator is closed from its own turn, since it cannot be while it is running.
    const forget = context.onEnd(() => void iterator.return?.());
    context.trampoline.schedule(() => {
      try {
        const item = out.closed ? undefined : iterator.next();
        if (item === undefined) iterator.return?.();
        else if (item.done) out.complete();
        else return (out.next(item.value), true);
      } catch (error) {
        out.error(error);
      }
      forget();
      return false;
    });
  });
}

/** `source`, which keeps the run from going idle for as long as it is subscribed. */
export function keepingAlive<Value>(context: OperatorContext, source: Observable<Value>): Observable<Value> {
  return flow((out) => {
    const release = context.keepAlive();
    source.subscribe(out);
    return release;
  });
}
