import type { Observable } from 'rxjs';
import { defineOperator, property, type Property } from '../../src/compiler/index.js';
import { flow, map, type Cancel, type OperatorContext } from '../../src/runtime/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { Queue } from '../../src/support/queue.js';
import {
  isDynamic,
  sameType,
  timeIntervalOf,
  TimeSpan,
  timestampedOf,
  tupleOf,
  Types,
} from '../../src/dotnet/index.js';
import { notNegative } from '../kit/require.js';

const dueTime = (description: string): { DueTime: Property<TimeSpan> } => ({
  DueTime: property(Types.TimeSpan, TimeSpan.zero, description),
});

/** Shifts the elements and the completion by `ticks`. An error is not delayed, and drops what is waiting. */
export function delay(
  source: Observable<unknown>,
  ticks: number,
  { clock, trampoline }: OperatorContext,
): Observable<unknown> {
  return flow((out) => {
    const waiting = new Queue<{ due: number; send: () => void }>();
    let cancel: Cancel | undefined;
    const setTimer = (): void => {
      cancel = waiting.length === 0 || out.closed ? undefined : clock.at(waiting.peek().due, sendOldest);
    };
    const sendOldest = (): void => {
      waiting.shift().send();
      trampoline.afterwards(setTimer);
    };
    const postpone = (send: () => void): void => {
      waiting.push({ due: clock.elapsedTicks + ticks, send });
      if (cancel === undefined) setTimer();
    };
    out.listen(source, {
      next: (value) => postpone(() => out.next(value)),
      complete: () => postpone(() => out.complete()),
    });
    return () => cancel?.();
  });
}

const Delay = defineOperator({
  name: 'Delay',
  summary: 'Passes each element, and the completion, a fixed time later.',
  properties: dueTime('How much later.'),
  inputs: 1,
  create: ([source], { DueTime }, context) => delay(source, notNegative('DueTime', DueTime), context),
});

const DelaySubscription = defineOperator({
  name: 'DelaySubscription',
  summary: 'Starts its input after a time.',
  properties: dueTime('How long to wait.'),
  inputs: 1,
  create: ([source], { DueTime }, { clock }) => {
    notNegative('DueTime', DueTime);
    return flow((out) => clock.after(DueTime, () => out.listen(source, {})));
  },
});

const Throttle = defineOperator({
  name: 'Throttle',
  summary: 'Passes an element only once no other has followed it for a time.',
  properties: dueTime('How long the input must be quiet.'),
  inputs: 1,
  create: ([source], { DueTime }, { clock }) => {
    notNegative('DueTime', DueTime);
    return flow((out) => {
      let pending: { value: unknown; cancel: Cancel } | undefined;
      const send = (): void => {
        const last = pending;
        pending = undefined;
        last?.cancel();
        if (last !== undefined) out.next(last.value);
      };
      out.listen(source, {
        next: (value) => {
          pending?.cancel();
          pending = { value, cancel: clock.after(DueTime, send) };
        },
        complete: () => (send(), out.complete()),
      });
      return () => pending?.cancel();
    });
  },
});

const Timeout = defineOperator({
  name: 'Timeout',
  summary: 'Fails if the next element does not come in time.',
  properties: dueTime('The longest wait.'),
  inputs: 1,
  create: ([source], { DueTime }, { clock }) => {
    notNegative('DueTime', DueTime);
    return flow((out) => {
      const expire = (): void => out.error(new ShohinError('timeout', `no element came within ${DueTime.toString()}`));
      let cancel = clock.after(DueTime, expire);
      const next = (value: unknown): void => {
        cancel();
        out.next(value);
        cancel();
        if (!out.closed) cancel = clock.after(DueTime, expire);
      };
      out.listen(source, { next });
      return () => cancel();
    });
  },
});

const Timestamp = defineOperator({
  name: 'Timestamp',
  summary: 'Adds the time at which each element came.',
  kind: 'combinator',
  inputs: 1,
  output: ([input]) => timestampedOf(input),
  transform: (Value, _, { clock }) => ({ Value, Timestamp: clock.now() }),
});

const TimeInterval = defineOperator({
  name: 'TimeInterval',
  summary: 'Adds the time since the element before, or since the start.',
  inputs: 1,
  output: ([input]) => timeIntervalOf(input),
  create: ([source], _, { clock }) =>
    flow((out) => {
      let last = clock.elapsedTicks;
      const measured = map(source, (Value) => {
        const before = last;
        last = clock.elapsedTicks;
        return { Value, Interval: TimeSpan.fromTicks(last - before) };
      });
      measured.subscribe(out);
    }),
});

const CreateTimestamped = defineOperator({
  name: 'CreateTimestamped',
  aliases: ['CombineTimestamp'],
  summary: 'Makes a timestamped value from a pair of a value and a DateTimeOffset.',
  kind: 'transform',
  inputs: 1,
  build: (node) => {
    const [input] = node.inputs;
    const [value, time] = isDynamic(input) ? [input, input] : input.args;
    const isPair = isDynamic(input) || (input.kind === 'tuple' && input.args.length === 2);
    if (!isPair || !(isDynamic(time) || sameType(time, Types.DateTimeOffset))) {
      throw new ShohinError('type-mismatch', `it needs a pair of a value and a DateTimeOffset, not ${input.name}`);
    }
    if (isDynamic(input)) node.convertInput(0, tupleOf([value, Types.DateTimeOffset]));
    return { output: timestampedOf(value), transform: ([Value, Timestamp]: unknown[]) => ({ Value, Timestamp }) };
  },
});

export const timing = [Delay, DelaySubscription, Throttle, Timeout, Timestamp, TimeInterval, CreateTimestamped];
