import type { Observable, Observer } from 'rxjs';
import { flow } from '../index.js';
import { identity, type Converter } from '../../dotnet/index.js';

/** `source`, with each notification sent to `subject` before it is passed on. */
export function copyingTo(
  source: Observable<unknown>,
  subject: Observer<unknown>,
  convert: Converter = identity,
): Observable<unknown> {
  return flow((out) => {
    out.listen(source, {
      next: (value) => {
        subject.next(convert === identity ? value : convert(value));
        out.next(value);
      },
      writeNext: (route, value) => {
        const copy = route.newName();
        return `const ${copy} = ${route.constant(convert)}(${value}); ${route.send(subject, copy)} ${route.send(out, value)}`;
      },
      error: (error) => {
        subject.error(error);
        out.error(error);
      },
      complete: () => {
        subject.complete();
        out.complete();
      },
    });
  });
}
