import type { Handlers, Sink } from './sink.js';

interface Relay<Input, Output> {
  /** Whether the element gives a result. By default each does. */
  readonly accepts?: (value: Input) => boolean;
  /** By default, the element itself. */
  readonly result?: (value: Input) => Output;
  readonly complete?: () => void;
}

/** Handlers that send `out` at most one result for each element, in a form that can be part of a `Route`. */
export function relay<Input, Output = Input>(
  out: Sink<Output>,
  { accepts, result, complete }: Relay<Input, Output>,
): Handlers<Input> {
  return {
    next(value) {
      if (accepts === undefined || accepts(value)) out.next(result === undefined ? (value as never) : result(value));
    },
    writeNext(route, value) {
      const sent = route.newName();
      return `if (${accepts === undefined ? 'true' : `${route.constant(accepts)}(${value})`}) {
        const ${sent} = ${result === undefined ? value : `${route.constant(result)}(${value})`};
        ${route.send(out, sent)}
      }`;
    },
    complete,
  };
}
