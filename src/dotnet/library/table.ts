import { Types, type DateTimeOffset, type Member, type StaticScope, type Type } from '../index.js';

export { method, staticMethod, staticValue, withOptional, type Statics } from '../index.js';

export const INTEGER_TYPES: readonly Type[] = [
  Types.SByte,
  Types.Byte,
  Types.Int16,
  Types.UInt16,
  Types.Int32,
  Types.UInt32,
  Types.Int64,
  Types.UInt64,
];
export const NUMERIC_TYPES: readonly Type[] = [...INTEGER_TYPES, Types.Single, Types.Double, Types.Decimal];

export function clockReading(name: string, type: Type, read: (now: DateTimeOffset) => unknown): Member {
  return { name, type, get: (clock) => read((clock as StaticScope).now()) };
}

export const repeated = (type: Type, count: number): Type[] => Array<Type>(count).fill(type);
