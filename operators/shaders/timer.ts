import type { Observable } from 'rxjs';
import { defineOperator, property } from '../../src/compiler/index.js';
import { flow, type Cancel, type Clock } from '../../src/runtime/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { describeValue, isDynamic, nullableOf, TimeSpan, Types } from '../../src/dotnet/index.js';
import { notNegative } from '../kit/require.js';

/** Unlike Rx's timer, it gives what is due at the start while it is being subscribed to. */
function onClock(clock: Clock, dueTime: TimeSpan, period: TimeSpan): Observable<number> {
  return flow((out) => {
    const start = clock.elapsedTicks;
    let due = start + Number(dueTime.ticks);
    let count = 0;
    let cancel: Cancel | undefined;
    const fire = (): void => {
      out.next(count++);
      if (period.ticks === 0) return out.complete();
      due += Number(period.ticks);
      out.trampoline.afterwards(wait);
    };
    const wait = (): void => {
      if (!out.isAbandoned) cancel = clock.at(due, fire);
    };
    if (due <= start) fire();
    else wait();
    return () => cancel?.();
  });
}

/** A number of seconds, a TimeStep, or a frame event that has one. */
function secondsOf(step: unknown): number {
  type Frame = { TimeStep?: Frame; ElapsedTime?: unknown } | null;
  const seconds = typeof step === 'number' ? step : ((step as Frame)?.TimeStep ?? (step as Frame))?.ElapsedTime;
  if (typeof seconds === 'number') return seconds;
  throw new ShohinError('type-mismatch', `it needs seconds, a TimeStep or a frame event, not ${describeValue(step)}`);
}

function onSteps(steps: Observable<unknown>, dueTime: TimeSpan, period: TimeSpan): Observable<number> {
  return flow((out) => {
    let wait = dueTime.totalSeconds;
    let elapsed = 0;
    let count = 0;
    const next = (step: unknown): void => {
      for (elapsed += secondsOf(step); elapsed >= wait && !out.isAbandoned; wait = period.totalSeconds) {
        elapsed -= wait;
        out.next(count++);
        if (period.ticks === 0) return out.complete();
      }
    };
    out.listen(steps, { next });
  });
}

export const Timer = defineOperator({
  name: 'Timer',
  summary:
    "Gives 0 after a time, and with a period goes on counting: on the run's clock, or by its input's time steps.",
  properties: {
    DueTime: property(Types.TimeSpan, TimeSpan.zero, 'The time until the first element.'),
    Period: property(
      nullableOf(Types.TimeSpan),
      null,
      'The time between elements. With none, or zero, there is only one.',
    ),
  },
  inputs: [0, 1],
  build: (node) => {
    if (node.inputs.length > 0 && !isDynamic(node.inputs[0])) node.convertInput(0, Types.Double);
    return {
      output: Types.Int64,
      create: ([steps], { DueTime, Period }, { clock }): Observable<number> => {
        const period = Period ?? TimeSpan.zero;
        notNegative('Period', period);
        return steps === undefined ? onClock(clock, DueTime, period) : onSteps(steps, DueTime, period);
      },
    };
  },
});
