// The generic members of Bonsai.Harp, which workflows cannot call. Its types come from the package.
import { fromBytes, sizeInBytes } from '../../../src/dotnet/framework/bytes.js';
import { copyItems } from '../../../src/dotnet/framework/lists.js';
import {
  declareClass,
  staticClass,
  typed,
  type FrameworkClass,
  type Members,
  type Reference,
} from '../../../src/dotnet/framework/index.js';
import type { Type } from '../../../src/dotnet/index.js';
import { badMessage, type HarpMessage } from '../../../src/harp/message.js';
import { filter } from '../../../src/runtime/rx/index.js';
import type { Sequence } from './observers.js';

const TIMESTAMPED = 'Bonsai.Harp.Timestamped';
const MESSAGES = 'static IObservable<Bonsai.Harp.HarpMessage> Where(this IObservable<Bonsai.Harp.HarpMessage> source';

function valuesOf(type: Type, message: HarpMessage): unknown[] {
  if (message.payloadLength % (sizeInBytes(type) ?? 1) !== 0)
    throw badMessage(message, `does not hold a whole number of ${type.name} values`);
  return fromBytes(type, message.payload());
}

const messageMembers = (): Members => ({
  'T[] GetPayloadArray<T>()': typed(({ T }) => valuesOf.bind(undefined, T)),
  [`${TIMESTAMPED}<T[]> GetTimestampedPayloadArray<T>()`]: typed(({ T }) => (message: HarpMessage) => ({
    Seconds: message.seconds(),
    Value: valuesOf(T, message),
  })),
  'void CopyTo<T>(T[] array, int index?)': typed(({ T }) => (message: HarpMessage, to: unknown[], at = 0) => {
    const values = valuesOf(T, message);
    copyItems(values, 0, to, at, values.length);
  }),
  'bool TryGetTimestamp(out double timestamp)': (message: HarpMessage, seconds: Reference) => {
    seconds.set(message.IsTimestamped ? message.seconds() : 0);
    return message.IsTimestamped;
  },
});

const only = (source: Sequence<HarpMessage>, address?: number, kind?: number): Sequence =>
  filter(
    source,
    () => (message) =>
      message.Address === (address ?? message.Address) && message.MessageType === (kind ?? message.MessageType),
  );

export const harpClasses = (messageType: Type): FrameworkClass[] => [
  declareClass(messageType.definition, { existing: () => messageType, members: messageMembers }),
  staticClass(TIMESTAMPED, () => ({
    [`static ${TIMESTAMPED}<T> Create<T>(T value, double seconds)`]: (Value, Seconds) => ({ Seconds, Value }),
  })),
  staticClass('Bonsai.Harp.ObservableExtensions', () => ({
    [`${MESSAGES}, int address, Bonsai.Harp.MessageType messageType?)`]: only,
    [`${MESSAGES}, Bonsai.Harp.MessageType messageType)`]: (source: Sequence<HarpMessage>, kind: number) =>
      only(source, undefined, kind),
  })),
];
