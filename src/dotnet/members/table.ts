import type { Member, Method, Type } from '../model/type.js';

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

/** The overloads that take the first `least` parameters, and each longer run of them. */
export function withOptional(least: number, full: Method): Method[] {
  return Array.from({ length: full.parameters.length - least + 1 }, (_, more) => ({
    ...full,
    parameters: full.parameters.slice(0, least + more),
  }));
}

/** Something for each of .NET's own types that has it, under the type's `definition`. */
export type SystemTable<Entry> = Readonly<Record<string, ((type: Type) => Entry) | undefined>>;

export function entryOf<Entry>(table: SystemTable<Entry>, type: Type): Entry | undefined {
  return Object.hasOwn(table, type.definition) ? table[type.definition]!(type) : undefined;
}
