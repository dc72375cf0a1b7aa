import type { Observable } from 'rxjs';
import { flow } from '../index.js';

/** One number for each turn of the trampoline. */
export function range(start: number, count: number): Observable<number> {
  const end = start + count;
  return flow((out) => {
    let next = start;
    out.trampoline.schedule(() => {
      if (out.closed) return false;
      if (next === end) return (out.complete(), false);
      out.next(next++);
      return true;
    });
  });
}
