import type { Observable } from 'rxjs';
import { defineOperator } from '../../src/compiler/index.js';
import { defer, just, type Sink } from '../../src/runtime/index.js';
import { observableOf, Types, unit } from '../../src/dotnet/index.js';
import { NAMED } from '../kit/named.js';
import { serially } from '../../src/runtime/rx/flatten.js';
import { feed, openedWindows, windows, type Cutter } from '../../src/runtime/rx/windows.js';

/** One stretch at a time, each until a new subscription to `closing` first emits or completes. */
function untilClosed(source: Observable<unknown>, closing: Observable<unknown>): Cutter {
  return (stretches) => {
    const { upstream } = stretches;
    const awaitClosing = serially(upstream, () => {
      if (upstream.closed) return;
      const close = (): void => {
        closer.unsubscribe();
        stretches.closeOldest();
        stretches.open();
        awaitClosing();
      };
      const closer: Sink = upstream.feeder({
        next: close,
        complete: close,
        error: (error) => stretches.end({ error }),
      });
      closer.attach(closing);
    });
    stretches.open();
    feed(stretches, source, stretches.add);
    awaitClosing();
  };
}

export const Window = defineOperator({
  name: 'Window',
  summary:
    'Splits a sequence into sequences, each closed by the workflow inside. A second input says when to open one.',
  kind: 'nested',
  properties: NAMED,
  inputs: [1, 2],
  build: (node) => {
    const [input, opening = Types.Unit] = node.inputs;
    const { start } = node.nested(opening);
    return {
      output: observableOf(input),
      create: ([source, openings], _, __, scope) =>
        openings === undefined
          ? windows(
              untilClosed(
                source,
                defer(() => start(scope, just(unit))),
              ),
            )
          : openedWindows(source, openings, (value) => start(scope, just(value))),
    };
  },
});
