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

export function first(
  source: Observable<unknown>,
  otherwise: () => unknown,
  project = (value: unknown): unknown => value,
): Observable<unknown> {
  return flow((out) => {
    let found = false;
    const finish = (result: unknown): void => {
      found = true;
      out.next(result);
      out.complete();
    };
    out.listen(source, { next: (value) => finish(project(value)), complete: () => found || finish(otherwise()) });
  });
}

export function last(source: Observable<unknown>, otherwise: () => unknown): Observable<unknown> {
  return reduce(source, () => {
    let found = false;
    let latest: unknown;
    return { add: (value) => ((found = true), (latest = value)), result: () => (found ? latest : otherwise()) };
  });
}
