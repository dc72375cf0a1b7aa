import {
  arrayOf,
  dictionaryOf,
  groupingOf,
  icollectionOf,
  ilistOf,
  listOf,
  lookupOf,
  orderedEnumerableOf,
} from './collections.js';
import {
  Bool,
  Byte,
  Char,
  DecimalType,
  Double,
  Dynamic,
  enumerableOf,
  Int16,
  Int32,
  Int64,
  ObjectType,
  SByte,
  Single,
  Text,
  UInt16,
  UInt32,
  UInt64,
  Unit,
} from './primitives.js';
import {
  elementIndexOf,
  groupedObservableOf,
  notificationOf,
  NotificationKind,
  observableOf,
  timeIntervalOf,
  timestampedOf,
} from './reactive-types.js';
import { keyValuePairOf, nullableOf, tupleOf } from './structures.js';
import { Exception, Guid, Uri } from './system-classes.js';
import { SystemEnums } from './system-enums.js';
import { DateTimeKind, DateTimeOffsetType, DateTimeType, DayOfWeek, TimeSpanType } from './time-types.js';
import type { Type } from './type.js';

export const Types = Object.freeze({
  Boolean: Bool,
  Char,
  String: Text,
  SByte,
  Byte,
  Int16,
  UInt16,
  Int32,
  UInt32,
  Int64,
  UInt64,
  Single,
  Double,
  Decimal: DecimalType,
  Object: ObjectType,
  Dynamic,
  Unit,
  TimeSpan: TimeSpanType,
  DateTime: DateTimeType,
  DateTimeOffset: DateTimeOffsetType,
  Guid,
  Uri,
  Exception,
});

const GENERIC_TYPES = new Map<string, (...args: Type[]) => Type>([
  ['System.Nullable', nullableOf],
  ['System.IObservable', observableOf],
  ['System.Collections.Generic.IEnumerable', enumerableOf],
  ['System.Collections.Generic.ICollection', icollectionOf],
  ['System.Collections.Generic.IReadOnlyCollection', icollectionOf],
  ['System.Collections.Generic.IList', ilistOf],
  ['System.Collections.Generic.IReadOnlyList', ilistOf],
  ['System.Collections.Generic.List', listOf],
  ['System.Collections.Generic.Dictionary', dictionaryOf],
  ['System.Collections.Generic.IDictionary', dictionaryOf],
  ['System.Collections.Generic.IReadOnlyDictionary', dictionaryOf],
  ['System.Collections.Generic.KeyValuePair', keyValuePairOf],
  ['System.Linq.IGrouping', groupingOf],
  ['System.Linq.ILookup', lookupOf],
  ['System.Linq.IOrderedEnumerable', orderedEnumerableOf],
  ['System.Reactive.Timestamped', timestampedOf],
  ['System.Reactive.TimeInterval', timeIntervalOf],
  ['System.Reactive.Notification', notificationOf],
  ['System.Reactive.Linq.IGroupedObservable', groupedObservableOf],
  ['Bonsai.Reactive.ElementIndex', elementIndexOf],
]);

/** The type that a `TypeArguments` name stands for, if it is one of .NET's or Rx's that we have. */
export function resolveSystemType(clrNamespace: string, name: string, args: readonly Type[] = []): Type | undefined {
  if (name.endsWith('[]')) {
    const element = resolveSystemType(clrNamespace, name.slice(0, -2), args);
    return element && arrayOf(element);
  }
  const definition = `${clrNamespace}.${name.replace(/`\d+$/, '')}`;
  if (args.length === 0) {
    const named: Type[] = [
      ...Object.values(Types),
      ...Object.values(SystemEnums),
      DayOfWeek,
      DateTimeKind,
      NotificationKind,
    ];
    return named.find((type) => type.definition === definition);
  }
  if (definition === 'System.Tuple') return tupleOf(args);
  const construct = GENERIC_TYPES.get(definition);
  return construct?.length === args.length ? construct(...args) : undefined;
}
