import type { Observable } from 'rxjs';
import { flow, type Clock } from '../index.js';
import type { TimeSpan } from '../../dotnet/index.js';

export function timer(clock: Clock, dueTime: TimeSpan): Observable<number> {
  return flow((out) =>
    clock.after(dueTime, () => {
      out.next(0);
      out.complete();
    }),
  );
}

export function periodicTimer(clock: Clock, dueTime: TimeSpan, period: TimeSpan): Observable<number> {
  return flow((out) => {
    let count = 0;
    return clock.every(dueTime, period, () => out.next(count++));
  });
}
