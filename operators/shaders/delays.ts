import { defineOperator, property } from '../../src/compiler/index.js';
import { flow, map } from '../../src/runtime/index.js';
import { TimeSpan, Types } from '../../src/dotnet/index.js';
import { mergeMap } from '../../src/runtime/rx/flatten.js';
import { timer } from '../../src/runtime/rx/timers.js';

export const Delay = defineOperator({
  name: 'Delay',
  summary: "Passes each element a fixed time later, on the run's clock. It completes with its last element.",
  properties: { DueTime: property(Types.TimeSpan, TimeSpan.zero, 'How much later. With zero, elements pass at once.') },
  inputs: 1,
  create: ([source], { DueTime }, { clock }) =>
    DueTime.ticks === 0 ? source : mergeMap(source, (value) => map(timer(clock, DueTime), () => value)),
});

export const DelaySubscription = defineOperator({
  name: 'DelaySubscription',
  summary: "Starts its input after a time on the run's clock.",
  properties: { DueTime: property(Types.TimeSpan, TimeSpan.zero, 'How long to wait.') },
  inputs: 1,
  create: ([source], { DueTime }, { clock }) => flow((out) => clock.after(DueTime, () => out.listen(source, {}))),
});
