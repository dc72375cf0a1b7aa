import type { Observable } from 'rxjs';
import { flow } from '../index.js';

/** One number for each turn of the trampoline. */
export function range(start: number, count: number): Observable<number> {
  const end = start + count;
  return flow((out) => {
    let next = start;
    const { trampoline } = out;
    trampoline.schedule(() => {
      if (out.closed) return false;
      if (next === end) return (out.complete(), false);
      const { generation } = trampoline;
      do out.next(next++);
      while (next !== end && !out.closed && trampoline.runsAgain(generation));
      return true;
    });
  });
}
