import type { Observable } from 'rxjs';
import { defineOperator, property } from '../../src/compiler/index.js';
import { flow, just, type Cancel, type Clock, type OperatorContext } from '../../src/runtime/index.js';
import { concat } from '../../src/runtime/rx/flatten.js';
import { ShohinError } from '../../src/support/errors.js';
import { describeValue, isAssignable, isDynamic, nullableOf, TimeSpan, Types } from '../../src/dotnet/index.js';
import { notNegative } from '../kit/require.js';
import { FrameEvent, TimeStep } from '../kit/screen/types.js';
import { WindowPlan } from '../kit/screen/window-plan.js';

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

/** By the window's updates, or with no window by the run's clock. */
export function ticks(
  plan: WindowPlan,
  context: OperatorContext,
  dueTime: TimeSpan,
  period: TimeSpan,
): Observable<number> {
  if (!plan.screen(context).expectsWindow) return onClock(context.clock, dueTime, period);
  return onSteps(concat([just(0), plan.frames('update', context)]), dueTime, period);
}

export const Timer = defineOperator({
  name: 'Timer',
  summary:
    "Gives 0 after a time, and with a period goes on counting: by its input's time steps, the window's updates, or else the run's clock.",
  properties: {
    DueTime: property(Types.TimeSpan, TimeSpan.zero, 'The time until the first element.'),
    Period: property(
      nullableOf(Types.TimeSpan),
      null,
      'The time between elements. With none, or zero, there is only one.',
      { least: 0 },
    ),
  },
  inputs: [0, 1],
  build: (node) => {
    const [input = FrameEvent] = node.inputs;
    const hasSteps = isDynamic(input) || isAssignable(input, FrameEvent) || isAssignable(input, TimeStep);
    if (!hasSteps) node.convertInput(0, Types.Double);
    const plan = WindowPlan.of(node);
    return {
      output: Types.Int64,
      create: ([steps], { DueTime, Period }, context): Observable<number> => {
        const period = Period ?? TimeSpan.zero;
        notNegative('Period', period);
        return steps === undefined ? ticks(plan, context, DueTime, period) : onSteps(steps, DueTime, period);
      },
    };
  },
});
