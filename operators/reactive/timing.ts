import { defineOperator, property, type Property } from '../../src/compiler/index.js';
import { ShohinError } from '../../src/support/errors.js';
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
import { delay, delaySubscription, throttle, timeInterval, timeout } from '../../src/runtime/rx/timing.js';

const dueTime = (description: string): { DueTime: Property<TimeSpan> } => ({
  DueTime: property(Types.TimeSpan, TimeSpan.zero, description, { least: 0 }),
});

const checked = (span: TimeSpan): TimeSpan => (notNegative('DueTime', span), span);

const Delay = defineOperator({
  name: 'Delay',
  summary: 'Passes each element, and the completion, a fixed time later.',
  properties: dueTime('How much later.'),
  inputs: 1,
  create: ([source], { DueTime }, { clock }) => delay(source, checked(DueTime), clock),
});

const DelaySubscription = defineOperator({
  name: 'DelaySubscription',
  summary: 'Starts its input after a time.',
  properties: dueTime('How long to wait.'),
  inputs: 1,
  create: ([source], { DueTime }, { clock }) => delaySubscription(source, checked(DueTime), clock),
});

const Throttle = defineOperator({
  name: 'Throttle',
  summary: 'Passes an element only once no other has followed it for a time.',
  properties: dueTime('How long the input must be quiet.'),
  inputs: 1,
  create: ([source], { DueTime }, { clock }) => throttle(source, checked(DueTime), clock),
});

const Timeout = defineOperator({
  name: 'Timeout',
  summary: 'Fails if the next element does not come in time.',
  properties: dueTime('The longest wait.'),
  inputs: 1,
  create: ([source], { DueTime }, { clock }) => timeout(source, checked(DueTime), clock),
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
  create: ([source], _, { clock }) => timeInterval(source, clock),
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
