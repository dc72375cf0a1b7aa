import type { Observable } from 'rxjs';
import { flow, type OperatorContext } from '../../src/runtime/index.js';

/** A property's value at each subscription, and then each value that it is given. It never completes. */
export function currentValue(
  name: string,
  properties: Readonly<Record<string, unknown>>,
  context: OperatorContext,
): Observable<unknown> {
  return flow((out) => {
    out.next(properties[name]);
    out.listen(context.changes(name), {});
  });
}
