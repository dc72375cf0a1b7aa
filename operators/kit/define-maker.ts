import { defineOperator, type OperatorDefinition, type Properties, type ValuesOf } from '../../src/compiler/index.js';
import { defer, just } from '../../src/runtime/index.js';
import type { Type } from '../../src/dotnet/index.js';

/** An operator that makes a value from its properties: once, or for each element if it has an input. */
export function defineMaker<Definitions extends Properties, Value>(
  name: string,
  summary: string,
  output: Type<Value>,
  properties: Definitions,
  make: (values: ValuesOf<Definitions>) => Value,
): OperatorDefinition {
  return defineOperator({
    name,
    summary,
    properties,
    output,
    inputs: [0, 1],
    build: ({ inputs }) =>
      inputs.length === 0
        ? { create: (_, values) => defer(() => just(make(values))) }
        : { transform: (_, values) => make(values) },
  });
}
