import type { Observable } from 'rxjs';
import { flow } from './flow.js';
import { relay } from './relay.js';
import type { Sink } from './sink.js';
import { Subject, type SubjectLike } from './subjects.js';

type Sequence<Value = unknown> = Observable<Value>;

export function empty(): Sequence<never> {
  return flow<never>((out) => out.complete());
}

export function never(): Sequence<never> {
  return flow<never>(() => undefined);
}

/** One element, at once: it does not wait on the trampoline. */
export function just<Value>(value: Value): Sequence<Value> {
  return flow((out) => {
    out.next(value);
    out.complete();
  });
}

export function defer<Value>(create: () => Sequence<Value>): Sequence<Value> {
  return flow((out) => void create().subscribe(out));
}

export function map<Input, Output>(source: Sequence<Input>, project: (value: Input) => Output): Sequence<Output> {
  return flow((out) => void out.listen(source, relay(out, { result: project })));
}

const ignore = (): void => undefined;

export function ignoreElements(source: Sequence): Sequence<never> {
  return flow<never>((out) => void out.listen(source, { next: ignore }));
}

export function merge<Value>(sources: readonly Sequence<Value>[]): Sequence<Value> {
  if (sources.length === 1) return sources[0];
  return flow((out) => {
    let running = sources.length + 1;
    const handlers = { complete: (): void => (--running === 0 ? out.complete() : undefined) };
    for (const source of sources) out.listen(source, handlers);
    handlers.complete();
  });
}

/** Subscribes to `dependencies` for their effects and errors, and then to `source`, which alone decides the end. */
export function withDependencies<Value>(source: Sequence<Value>, dependencies: readonly Sequence[]): Sequence<Value> {
  return flow((out) => {
    let failed = false;
    const error = (cause: unknown): void => {
      failed = true;
      out.error(cause);
    };
    for (const dependency of dependencies) out.listen(dependency, { next: ignore, error, complete: ignore });
    out.trampoline.afterwards(() => failed || source.subscribe(out));
  });
}

/** Sends `source` to `subject`, for as long as `out` lasts. */
export function connect<Value>(source: Sequence<Value>, subject: SubjectLike<Value>, out: Sink<never>): Sink<Value> {
  return out.listen(source, {
    next: (value) => subject.next(value),
    writeNext: (route, value) => route.send(subject, value),
    error: (error) => subject.error(error),
    complete: () => subject.complete(),
  });
}

/** Shares one subscription to `source` among all that `use` makes of it, and starts it once they are listening. */
export function publish<Input, Output>(
  source: Sequence<Input>,
  use: (shared: Sequence<Input>) => Sequence<Output>,
  createSubject: () => SubjectLike<Input> = () => new Subject(),
): Sequence<Output> {
  return flow((out) => {
    const subject = createSubject();
    use(subject).subscribe(out);
    connect(source, subject, out as Sink<never>);
  });
}
