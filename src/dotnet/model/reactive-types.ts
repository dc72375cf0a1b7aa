import { formatterOf } from '../text/formatter.js';
import type { DateTimeOffset } from '../values/date-time.js';
import type { TimeSpan } from '../values/time-span.js';
import { defineClass, defineEnum } from './define.js';
import { Bool, Int32 } from './primitives.js';
import { Exception } from './system-classes.js';
import { DateTimeOffsetType, TimeSpanType } from './time-types.js';
import { createType, member, type Type } from './type.js';

export function observableOf(element: Type): Type {
  return createType('observable', 'System.IObservable', { args: [element], covariant: true });
}

export function groupedObservableOf(key: Type, element: Type): Type {
  return createType('observable', 'System.Reactive.Linq.IGroupedObservable', {
    args: [key, element],
    interfaces: [observableOf(element)],
    members: () => [member('Key', key)],
  });
}

/** A struct of a `Value` and one more member, which prints as `value@tag`. */
function taggedOf<Tagged>(namespace: string, name: string, value: Type, tag: string, tagType: Type): Type<Tagged> {
  return defineClass<Record<string, unknown>>({
    name,
    namespace,
    args: [value],
    valueType: true,
    members: tag === 'Index' ? { Index: tagType, Value: value } : { Value: value, [tag]: tagType },
    constructors: [{ parameters: [value, tagType], create: (Value, mark) => ({ Value, [tag]: mark }) }],
    toText: (tagged) => `${formatterOf(value)(tagged.Value)}@${formatterOf(tagType)(tagged[tag])}`,
  }) as Type<Tagged>;
}

export function timestampedOf<Value>(value: Type<Value>): Type<{ Value: Value; Timestamp: DateTimeOffset }> {
  return taggedOf('System.Reactive', 'Timestamped', value, 'Timestamp', DateTimeOffsetType);
}

export function timeIntervalOf<Value>(value: Type<Value>): Type<{ Value: Value; Interval: TimeSpan }> {
  return taggedOf('System.Reactive', 'TimeInterval', value, 'Interval', TimeSpanType);
}

export function elementIndexOf<Value>(value: Type<Value>): Type<{ Value: Value; Index: number }> {
  return taggedOf('Bonsai.Reactive', 'ElementIndex', value, 'Index', Int32);
}

export const NotificationKind = defineEnum({
  name: 'NotificationKind',
  namespace: 'System.Reactive',
  members: ['OnNext', 'OnError', 'OnCompleted'],
});

export interface Notification<Value = unknown> {
  /** 0 for OnNext, 1 for OnError, 2 for OnCompleted. */
  readonly Kind: number;
  readonly Value?: Value | null;
  readonly Exception?: Error | null;
}

export function notificationOf<Value>(value: Type<Value>): Type<Notification<Value>> {
  return defineClass<Notification<Value>>({
    name: 'Notification',
    namespace: 'System.Reactive',
    args: [value],
    equalByMembers: true,
    members: [
      { name: 'Value', type: value, get: ({ Value }) => Value ?? null },
      { name: 'HasValue', type: Bool, get: ({ Kind }) => Kind === 0 },
      { name: 'Exception', type: Exception, get: (notification) => notification.Exception ?? null },
      { name: 'Kind', type: NotificationKind },
    ],
    is: (given) => typeof (given as Notification).Kind === 'number',
    toText: ({ Kind, Value }) =>
      Kind === 0 ? `OnNext(${formatterOf(value)(Value)})` : Kind === 1 ? 'OnError(System.Exception)' : 'OnCompleted()',
  });
}
