// Methods and statics are in library/index.ts, and vectors in vectors/, so that only workflows that use them load them.
export { constructorsOf } from './members/constructors.js';
export { indexersOf, requireIndexer } from './members/indexers.js';
export { lackOf, lackOfOperator, lackOfOverload, MissingMember } from './members/lacking.js';
export { findMember, missingMember, requireMember } from './members/properties.js';
export { method, staticMethod, staticValue, withOptional } from './members/table.js';
export { resolveSystemType, Types } from './model/catalogue.js';
export {
  arrayOf,
  dictionaryOf,
  groupingOf,
  icollectionOf,
  ilistOf,
  listOf,
  lookupOf,
  orderedEnumerableOf,
} from './model/collections.js';
export {
  defineClass,
  defineEnum,
  type ClassDefinition,
  type EnumDefinition,
  type MemberDefinition,
} from './model/define.js';
export { enumerableOf, unit, type UnitValue } from './model/primitives.js';
export {
  ancestryOf,
  canBeNull,
  defaultOf,
  elementsOf,
  elementTypeOf,
  isAssignable,
  isDisposable,
  isDynamic,
  isInteger,
  isNumeric,
  iterate,
  lineageOf,
  mayBeAssignable,
  mayBeSame,
  membersOf,
  mentionsDynamic,
  nonNullable,
  observedTypeOf,
  storedMembersOf,
} from './model/queries.js';
export {
  elementIndexOf,
  groupedObservableOf,
  NotificationKind,
  notificationOf,
  observableOf,
  timeIntervalOf,
  timestampedOf,
  type Notification,
} from './model/reactive-types.js';
export { keyValuePairOf, nullableOf, recordOf, tupleOf, type Field, type KeyValuePair } from './model/structures.js';
export { SystemEnums } from './model/system-enums.js';
export { identity, sameType, sameTypes } from './model/type.js';
export type {
  BinaryName,
  Constructor,
  Converter,
  Indexer,
  Kind,
  Member,
  Method,
  OperatorOverload,
  Statics,
  StaticScope,
  Type,
  UnaryName,
} from './model/type.js';
export { bestOf, compareConversions } from './rules/better-conversion.js';
export { explicitConverter, implicitConverter } from './rules/conversion.js';
export { comparerOf, equalityOf, keyOf, type Comparer, type Equality } from './rules/equality.js';
export { fromJavaScript, toJavaScript } from './rules/javascript.js';
export { chain, widens } from './rules/numeric-conversion.js';
export {
  binaryOperation,
  noSuchOperation,
  unaryOperation,
  type BinaryOperation,
  type UnaryOperation,
} from './rules/operations.js';
export { operatorsOf } from './rules/overloads.js';
export { describe as describeValue, inspect, isList, isNull } from './rules/run-time-type.js';
export { compositeFormatter } from './text/format-composite.js';
export { formatterOf, isFormattable, type Formatter } from './text/formatter.js';
export { parseDuration } from './text/parse-time-span.js';
export { hasTextForm, parserOf, parseText, parseXmlValue } from './text/parse-value.js';
export { Boxed } from './values/boxed.js';
export { DateTime, DateTimeOffset } from './values/date-time.js';
export { Decimal } from './values/decimal.js';
export { createDictionary, createLookup, Lookup, type Grouping } from './values/keyed-collections.js';
export type { Long } from './values/long.js';
export { TICKS, TimeSpan } from './values/time-span.js';
