import type { Observable } from 'rxjs';
import { relay, type OperatorContext, type Sink } from '../runtime/index.js';

export interface Writer {
  write(value: unknown): void;
  /** May be called more than once. */
  close(): void;
}

/** Passes `source` on to `out`, writing each element. The file is closed before anyone hears that the source ended. */
export function writeThrough(source: Observable<unknown>, out: Sink, writer: Writer, context: OperatorContext): void {
  const forget = context.onEnd(() => writer.close());
  const closeUnheard = (): void => {
    forget();
    try {
      writer.close();
    } catch (error) {
      context.fail(error);
    }
  };
  out.listen(source, {
    ...relay(out, { result: (value) => (writer.write(value), value) }),
    error(error) {
      closeUnheard();
      out.error(error);
    },
    complete() {
      writer.close();
      out.complete();
    },
  });
  out.add(closeUnheard);
}
