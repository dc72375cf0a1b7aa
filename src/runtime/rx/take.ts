import type { Observable } from 'rxjs';
import { empty, flow } from '../index.js';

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
