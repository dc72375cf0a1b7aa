import type { Observable } from 'rxjs';
import { defineOperator, property } from '../../src/compiler/index.js';
import { TimeSpan, Types } from '../../src/dotnet/index.js';
import { map, publish } from '../../src/runtime/index.js';
import { delaySubscription, filter, first, mergeMap, noElements, timer } from '../../src/runtime/rx/index.js';
import type { FrameEventValue } from '../kit/screen/types.js';
import { WindowPlan } from '../kit/screen/window-plan.js';

/** The first update by which their sum exceeds `dueTime`. The sum is rounded as Bonsai's is, which can cost a frame. */
function updateAfter(updates: Observable<FrameEventValue>, { totalSeconds }: TimeSpan): Observable<unknown> {
  const isPast = (): ((event: FrameEventValue) => boolean) => {
    let elapsed = 0;
    return ({ TimeStep }) => (elapsed += TimeStep.ElapsedTime) > totalSeconds;
  };
  return first(filter(updates, isPast), noElements);
}

export const Delay = defineOperator({
  name: 'Delay',
  summary: "Passes each element a fixed time later, counted in the window's updates if there is one.",
  properties: { DueTime: property(Types.TimeSpan, TimeSpan.zero, 'How much later. With zero, elements pass at once.') },
  inputs: 1,
  build(node) {
    const plan = WindowPlan.of(node);
    return {
      create([source], { DueTime }, context) {
        const heldUntil = (due: Observable<unknown>): Observable<unknown> =>
          mergeMap(source, (value) => map(due, () => value));
        if (DueTime.ticks === 0) return source;
        if (!plan.screen(context).expectsWindow) return heldUntil(timer(context.clock, DueTime));
        return publish(plan.frames('update', context), (updates) => heldUntil(updateAfter(updates, DueTime)));
      },
    };
  },
});

export const DelaySubscription = defineOperator({
  name: 'DelaySubscription',
  summary: "Starts its input after a time, counted in the window's updates if there is one.",
  properties: { DueTime: property(Types.TimeSpan, TimeSpan.zero, 'How long to wait.') },
  inputs: 1,
  build(node) {
    const plan = WindowPlan.of(node);
    return {
      create: ([source], { DueTime }, context) =>
        plan.screen(context).expectsWindow
          ? mergeMap(updateAfter(plan.frames('update', context), DueTime), () => source)
          : delaySubscription(source, DueTime, context.clock),
    };
  },
});
