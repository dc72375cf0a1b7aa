import { defineOperator, property, type Implementation } from '../../src/compiler/index.js';
import {
  describeValue,
  fromJavaScript,
  isDynamic,
  isList,
  sameType,
  TimeSpan,
  Types,
  type DateTimeOffset,
  type Type,
} from '../../src/dotnet/index.js';
import { CORE } from '../../src/harp/core-registers.js';
import { WRITE } from '../../src/harp/enums.js';
import { HarpMessage, messageOfValues } from '../../src/harp/message.js';
import { KINDS } from '../../src/harp/payload.js';
import { map, publish } from '../../src/runtime/index.js';
import { zip } from '../../src/runtime/rx/combine.js';
import { ShohinError } from '../../src/support/errors.js';
import { NAMED } from '../kit/named.js';
import { asMessage, Message } from './message-type.js';
import { harpTimestampedOf, timestampedInput, timestampedValueOf, type Timestamped } from './timestamped-type.js';

/** Harp counts from the start of 1904, in UTC. */
const EPOCH_TICKS = 600_527_520_000_000_000n;
const TICKS_PER_SECOND = 1e7;

export const harpSecondsAt = (time: DateTimeOffset): number => Number(time.utcTicks - EPOCH_TICKS) / TICKS_PER_SECOND;

const secondsIn = (span: TimeSpan): number => Number(span.ticks) / TICKS_PER_SECOND;

const timeOf = (time: unknown): number =>
  time instanceof HarpMessage ? time.seconds() : fromJavaScript(Types.Double, time);

const fromMessage = (message: unknown): Timestamped => ({ Seconds: asMessage(message).seconds(), Value: message });

const fromPair = (pair: unknown): Timestamped => {
  const [Value, time] = pair as unknown[];
  return { Seconds: typeof time === 'number' ? time : timeOf(time), Value };
};

const fromClockTime = (element: unknown): Timestamped => {
  const { Value, Timestamp } = element as { Value: unknown; Timestamp: unknown };
  return { Seconds: harpSecondsAt(fromJavaScript(Types.DateTimeOffset, Timestamp)), Value };
};

const cannotStamp = (what: string): ShohinError =>
  new ShohinError(
    'type-mismatch',
    `CreateTimestamped needs a message, a value paired with seconds or a message, or Timestamp's output, not ${what}`,
  );

function fromAnything(element: unknown): Timestamped {
  if (element instanceof HarpMessage) return fromMessage(element);
  if (isList(element) && element.length === 2) return fromPair(element);
  if ('Timestamp' in Object(element)) return fromClockTime(element);
  throw cannotStamp(describeValue(element));
}

const isPairWith = ({ kind, args }: Type, seconds: readonly Type[]): boolean =>
  kind === 'tuple' && args.length === 2 && [...seconds, Types.Dynamic].some((type) => sameType(args[1], type));

export const CreateTimestamped = defineOperator({
  name: 'CreateTimestamped',
  summary: "Gives each value a time on Harp's clock: a message's, some seconds, or the computer's since 1904.",
  kind: 'transform',
  inputs: 1,
  build({ inputs: [input] }) {
    const stamping = (value: Type, transform: (element: unknown) => Timestamped): Implementation<unknown> => ({
      output: harpTimestampedOf(value),
      transform,
    });
    if (isDynamic(input)) return stamping(input, fromAnything);
    if (sameType(input, Message)) return stamping(input, fromMessage);
    if (isPairWith(input, [Types.Double, Message])) return stamping(input.args[0], fromPair);
    if (input.definition === 'System.Reactive.Timestamped') return stamping(input.args[0], fromClockTime);
    throw cannotStamp(input.name);
  },
});

export const ConvertTimestamped = defineOperator({
  name: 'ConvertTimestamped',
  summary: 'Sends timestamped values through the workflow inside, and gives its results their times, in order.',
  kind: 'nested',
  properties: NAMED,
  inputs: 1,
  build(node) {
    const { type, start } = node.nested(timestampedInput(node));
    return {
      output: harpTimestampedOf(type),
      create: ([source], _, __, scope) =>
        publish(source, (shared) => {
          const results = start(
            scope,
            map(shared, (element) => (element as Timestamped).Value),
          );
          return map(zip([results, shared]), (pair) => {
            const [Value, { Seconds }] = pair as [unknown, Timestamped];
            return { Seconds, Value };
          });
        }),
    };
  },
});

export const OffsetTimestamp = defineOperator({
  name: 'OffsetTimestamp',
  summary: 'Shifts the time of each timestamped value, and further by any seconds or span that it is paired with.',
  kind: 'transform',
  properties: { TimeShift: property(Types.TimeSpan, TimeSpan.fromTicks(0), 'What to add to each time.') },
  inputs: 1,
  build(node) {
    const [input] = node.inputs;
    const isPair = isPairWith(input, [Types.Double, Types.TimeSpan]) && timestampedValueOf(input.args[0]) !== undefined;
    return {
      output: isPair ? input.args[0] : harpTimestampedOf(timestampedInput(node)),
      transform(element, { TimeShift }) {
        const [{ Seconds, Value }, more] = (isPair ? element : [element, 0]) as [Timestamped, number | TimeSpan];
        return { Seconds: Seconds + (typeof more === 'number' ? more : secondsIn(more)) + secondsIn(TimeShift), Value };
      },
    };
  },
});

export const settingClock = (seconds: number): HarpMessage =>
  messageOfValues({ messageType: WRITE, address: CORE.TimestampSeconds }, KINDS.U32, [Math.trunc(seconds)]);

export const SynchronizeTimestamp = defineOperator({
  name: 'SynchronizeTimestamp',
  summary: "For each element, makes the command that sets a device's clock to the computer's.",
  inputs: 1,
  output: Message,
  transform: (_, __, { clock }) => settingClock(harpSecondsAt(clock.now())),
});
