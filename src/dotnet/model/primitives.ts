import type { Decimal as DecimalValue } from '../values/decimal.js';
import { narrow, type Long } from '../values/long.js';
import { createType, member, type IntegerRange, type Type } from './type.js';

function integer<Value = number>(name: string, bits: IntegerRange['bits'], signed: boolean): Type<Value> {
  const limit = 1n << BigInt(signed ? bits - 1 : bits);
  const range = { bits, signed, min: signed ? narrow(-limit) : 0, max: narrow(limit - 1n) };
  return createType('integer', `System.${name}`, { valueType: true, range });
}

export const SByte = integer('SByte', 8, true);
export const Byte = integer('Byte', 8, false);
export const Int16 = integer('Int16', 16, true);
export const UInt16 = integer('UInt16', 16, false);
export const Int32 = integer('Int32', 32, true);
export const UInt32 = integer('UInt32', 32, false);
export const Int64 = integer<Long>('Int64', 64, true);
export const UInt64 = integer<Long>('UInt64', 64, false);
export const Single = createType<number>('float', 'System.Single', { valueType: true });
export const Double = createType<number>('float', 'System.Double', { valueType: true });
export const DecimalType = createType<DecimalValue>('decimal', 'System.Decimal', { valueType: true });
export const Bool = createType<boolean>('boolean', 'System.Boolean', { valueType: true });
export const Char = createType<string>('char', 'System.Char', { valueType: true });
export const ObjectType = createType<unknown>('object', 'System.Object');
export const Dynamic = createType<unknown>('dynamic', 'Dynamic');

export type UnitValue = Readonly<Record<string, never>>;
export const unit: UnitValue = Object.freeze({});
export const Unit = createType<UnitValue>('unit', 'System.Reactive.Unit', { valueType: true });

export function enumerableOf<Element>(element: Type<Element>): Type<Iterable<Element>> {
  return createType('enumerable', 'System.Collections.Generic.IEnumerable', { args: [element], covariant: true });
}

export const Text = createType<string | null>('string', 'System.String', {
  interfaces: [enumerableOf(Char)],
  members: () => [member<string>('Length', Int32, (text) => text.length)],
});
