import { Types, type DateTimeOffset, type Member, type Method, type Type } from '../../dotnet/index.js';

/** A type's static members and methods. Their owner is whatever holds the run's clock. */
export interface Statics {
  readonly members: readonly Member[];
  readonly methods: readonly Method[];
}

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

type Call = (...args: never[]) => unknown;

/** An instance method. `call` gets the instance first. */
export const method = (name: string, parameters: readonly Type[], returns: Type, call: Call): Method => ({
  name,
  parameters,
  returns,
  call: call as Method['call'],
});

export const staticMethod = (name: string, parameters: readonly Type[], returns: Type, call: Call): Method => ({
  name,
  parameters,
  returns,
  call: (_, ...args) => call(...args),
});

export const staticValue = (name: string, type: Type, value: unknown): Member => ({ name, type, get: () => value });

export function clockReading(name: string, type: Type, read: (now: DateTimeOffset) => unknown): Member {
  return { name, type, get: (clock) => read((clock as { now: () => DateTimeOffset }).now()) };
}

/** The overloads that take the first `least` parameters, and each longer run of them. */
export function withOptional(least: number, full: Method): Method[] {
  return Array.from({ length: full.parameters.length - least + 1 }, (_, more) => ({
    ...full,
    parameters: full.parameters.slice(0, least + more),
  }));
}

export const repeated = (type: Type, count: number): Type[] => Array<Type>(count).fill(type);
