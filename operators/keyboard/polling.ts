import { defineOperator, type OperatorDefinition, type Properties } from '../../src/compiler/index.js';
import type { Type } from '../../src/dotnet/index.js';
import { map, type OperatorContext } from '../../src/runtime/index.js';
import { WindowPlan } from '../kit/screen/window-plan.js';

/** An operator that reads a device's state on each update of the window, or for each element of its input. */
export function polling(
  name: string,
  what: string,
  output: Type,
  properties: Properties,
  read: (context: OperatorContext) => unknown,
): OperatorDefinition {
  return defineOperator({
    name,
    summary: `Gives ${what}: on each update of the window, or for each element of its input.`,
    properties,
    inputs: [0, 1],
    output,
    build(node) {
      const plan = WindowPlan.of(node);
      return { create: ([source], _, context) => map(source ?? plan.frames('update', context), () => read(context)) };
    },
  });
}
