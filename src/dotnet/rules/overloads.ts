import { outOfRange } from '../faults.js';
import { entryOf, type SystemTable } from '../members/table.js';
import { Bool, Double } from '../model/primitives.js';
import { lineageOf } from '../model/queries.js';
import { TimeSpanType } from '../model/time-types.js';
import type { OperatorOverload, Type } from '../model/type.js';
import type { DateTime, DateTimeOffset } from '../values/date-time.js';
import type { Decimal } from '../values/decimal.js';
import { roundHalfToEven } from '../values/long.js';
import { TimeSpan } from '../values/time-span.js';
import { comparerOf, equalityOf } from './equality.js';
import { COMPARISONS } from './numeric-operations.js';

type Name = OperatorOverload['name'];
type Instant = DateTime | DateTimeOffset;

const overload = (
  name: Name,
  parameters: Type[],
  returns: Type,
  apply: OperatorOverload['apply'],
): OperatorOverload => ({ name, parameters, returns, apply });

function equalities(type: Type): OperatorOverload[] {
  const equal = equalityOf(type);
  return [
    overload('Equal', [type, type], Bool, equal),
    overload('NotEqual', [type, type], Bool, (a, b) => !equal(a, b)),
  ];
}

function comparisons(type: Type): OperatorOverload[] {
  const compare = comparerOf(type)!;
  return Object.entries(COMPARISONS).map(([name, test]) =>
    overload(name as Name, [type, type], Bool, (a, b) => test(compare(a, b), 0)),
  );
}

function scaled(ticks: number): TimeSpan {
  return Number.isNaN(ticks) ? outOfRange('a time span cannot be NaN') : TimeSpan.fromTicks(roundHalfToEven(ticks));
}

function timeSpanOverloads(span: Type): OperatorOverload[] {
  return [
    overload('Add', [span, span], span, (a: TimeSpan, b: TimeSpan) => a.add(b)),
    overload('Subtract', [span, span], span, (a: TimeSpan, b: TimeSpan) => a.subtract(b)),
    overload('Multiply', [span, Double], span, (a: TimeSpan, b: number) => scaled(Number(a.ticks) * b)),
    overload('Multiply', [Double, span], span, (a: number, b: TimeSpan) => scaled(a * Number(b.ticks))),
    overload('Divide', [span, Double], span, (a: TimeSpan, b: number) => scaled(Number(a.ticks) / b)),
    overload('Divide', [span, span], Double, (a: TimeSpan, b: TimeSpan) => Number(a.ticks) / Number(b.ticks)),
    overload('Negate', [span], span, (a: TimeSpan) => a.negate()),
  ];
}

function instantOverloads(instant: Type): OperatorOverload[] {
  const ticks = (value: Instant): bigint => ('utcTicks' in value ? value.utcTicks : value.ticks);
  return [
    overload('Add', [instant, TimeSpanType], instant, (a: Instant, b: TimeSpan) => a.addTicks(b.ticks)),
    overload('Subtract', [instant, TimeSpanType], instant, (a: Instant, b: TimeSpan) => a.addTicks(-b.ticks)),
    overload('Subtract', [instant, instant], TimeSpanType, (a: Instant, b: Instant) =>
      TimeSpan.fromTicks(ticks(a) - ticks(b)),
    ),
  ];
}

function decimalOverloads(type: Type): OperatorOverload[] {
  return [
    overload('Add', [type, type], type, (a: Decimal, b: Decimal) => a.add(b)),
    overload('Subtract', [type, type], type, (a: Decimal, b: Decimal) => a.subtract(b)),
    overload('Multiply', [type, type], type, (a: Decimal, b: Decimal) => a.multiply(b)),
    overload('Divide', [type, type], type, (a: Decimal, b: Decimal) => a.divide(b)),
    overload('Modulo', [type, type], type, (a: Decimal, b: Decimal) => a.remainder(b)),
    overload('Negate', [type], type, (a: Decimal) => a.negate()),
  ];
}

const ordered =
  (arithmetic: (type: Type) => OperatorOverload[]) =>
  (type: Type): OperatorOverload[] => [...arithmetic(type), ...comparisons(type)];

const OPERATORS: SystemTable<OperatorOverload[]> = {
  'System.TimeSpan': ordered(timeSpanOverloads),
  'System.DateTime': ordered(instantOverloads),
  'System.DateTimeOffset': ordered(instantOverloads),
  'System.Decimal': ordered(decimalOverloads),
  'System.Guid': comparisons,
  'System.String': equalities,
  'System.Uri': equalities,
  'System.Reactive.Unit': equalities,
  'System.Reactive.Timestamped': equalities,
  'System.Reactive.TimeInterval': equalities,
  'System.Reactive.Notification': equalities,
  'Bonsai.Reactive.ElementIndex': equalities,
};

/** The operators that a type defines as methods, which is how .NET has them for all but its primitives. */
export function operatorsOf(type: Type): readonly OperatorOverload[] {
  return lineageOf(type).flatMap((each) => entryOf(OPERATORS, each) ?? each.traits.operators?.() ?? []);
}
