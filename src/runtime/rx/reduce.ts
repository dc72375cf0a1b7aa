import type { Observable } from 'rxjs';
import { flow } from '../index.js';
import { ShohinError } from '../../support/errors.js';

export interface Reduction {
  add(value: unknown): void;
  result(): unknown;
}

/** One result, when `source` completes. `start` is called for each subscription. */
export function reduce(source: Observable<unknown>, start: () => Reduction): Observable<unknown> {
  return flow((out) => {
    const { add, result } = start();
    out.listen(source, {
      next: add,
      complete: () => {
        out.next(result());
        out.complete();
      },
    });
  });
}

export function toArray(source: Observable<unknown>): Observable<unknown> {
  return reduce(source, () => {
    const items: unknown[] = [];
    return { add: (value) => items.push(value), result: () => items };
  });
}

export function noElements(): never {
  throw new ShohinError('no-elements', 'the sequence completed with no elements');
}
