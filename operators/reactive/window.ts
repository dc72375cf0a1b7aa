import { defineOperator } from '../../src/compiler/index.js';
import { defer, just } from '../../src/runtime/index.js';
import { observableOf, Types, unit } from '../../src/dotnet/index.js';
import { NAMED } from '../kit/named.js';
import { openedWindows, windows } from '../../src/runtime/rx/windows.js';
import { untilClosed } from '../../src/runtime/rx/cutters.js';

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
