import { Int32 } from './primitives.js';
import { createType, member, once } from './type.js';
import type {
  Constructor,
  Converter,
  Indexer,
  Member,
  Method,
  OperatorOverload,
  Statics,
  Traits,
  Type,
} from './type.js';

/** A value, or a function that gives it later, for parts that mention the class being defined. */
type Lazy<Part> = Part | (() => Part);

export interface MemberDefinition<Value> {
  readonly name: string;
  readonly type: Type;
  /** By default, the value's property of the same name. */
  readonly get?: (value: Value) => unknown;
  /** Changes the value in place, for a C# script that assigns to the member. */
  readonly set?: (value: Value, assigned: never) => void;
  /** A field and not a property. CsvWriter lists fields first. */
  readonly field?: boolean;
  /** Worked out from the other members, so it is no part of the value. */
  readonly derived?: boolean;
  /** Marked `[XmlIgnore]`, which keeps it out of CsvWriter's columns. */
  readonly unlisted?: boolean;
}

export interface ClassDefinition<Value> {
  readonly name: string;
  readonly namespace: string;
  readonly args?: readonly Type[];
  readonly base?: Type;
  readonly interfaces?: readonly Type[];
  /** `{ X: Types.Double }` for members that are stored under their names, or else a list. */
  readonly members?: Lazy<Readonly<Record<string, Type>> | readonly MemberDefinition<Value>[]>;
  readonly methods?: Lazy<readonly Method<Value>[]>;
  readonly statics?: Lazy<Statics>;
  readonly constructors?: Lazy<readonly Constructor<Value>[]>;
  readonly operators?: Lazy<readonly OperatorOverload[]>;
  /** One, or one for each number of keys. */
  readonly indexer?: Lazy<Indexer<Value> | readonly Indexer<Value>[]>;
  /** A struct: never null, and equal to another when its members are. */
  readonly valueType?: boolean;
  /** Gives a class the equality of a struct. */
  readonly equalByMembers?: boolean;
  readonly disposable?: boolean;
  /** The real class has more members than these, so that one that is not here counts as missing. */
  readonly incomplete?: boolean;
  /** A struct's copy, which shares nothing that `set` could change. */
  readonly copy?: (value: Value) => Value;
  /** A struct's zero. By default, an object with the default of each member. */
  readonly defaultValue?: () => Value;
  /** ToString. By default, the class's full name. */
  readonly toText?: (value: Value) => string;
  /** Reads a value from a workflow file or the command line. */
  readonly parse?: (text: string) => Value;
  /** Recognises a value. Without it, a program's plain object is checked member by member. */
  readonly is?: (value: unknown) => boolean;
  /** Makes a value from something else that a program gives, or returns undefined. */
  readonly from?: (value: unknown) => Value | undefined;
  /** The class's own explicit cast to a type, if it has one. */
  readonly castTo?: (to: Type) => Converter | undefined;
}

export interface EnumDefinition {
  readonly name: string;
  readonly namespace: string;
  /** Names that count from zero, or names with their values. */
  readonly members: readonly string[] | Readonly<Record<string, number>>;
  readonly flags?: boolean;
  /** Int32 by default. */
  readonly underlying?: Type;
}

function qualified(namespace: string, name: string): string {
  return namespace === '' ? name : `${namespace}.${name}`;
}

function deferred<Part extends object>(part: Lazy<Part> | undefined): (() => Part) | undefined {
  if (part === undefined) return undefined;
  return typeof part === 'function' ? once(part as () => Part) : () => part;
}

export function defineClass<Value = unknown>(definition: ClassDefinition<Value>): Type<Value> {
  const { name, namespace, members, methods, statics, constructors, operators, indexer, toText, copy, ...rest } =
    definition;
  const declared = deferred(members);
  const listMembers = (): Member[] => {
    const given = declared?.() ?? [];
    const list: readonly MemberDefinition<Value>[] = Array.isArray(given)
      ? given
      : Object.entries(given).map(([name, type]) => ({ name, type }));
    return list.map(({ name, type, get, set, ...marks }) => ({
      ...marks,
      ...member(name, type, get),
      set: set as Member['set'],
    }));
  };
  return createType('class', qualified(namespace, name), {
    ...rest,
    equalByMembers: rest.equalByMembers ?? rest.valueType,
    members: once(listMembers),
    methods: deferred(methods) as Traits['methods'],
    statics: deferred(statics),
    copy: copy as Traits['copy'],
    constructors: deferred(constructors),
    operators: deferred(operators),
    indexer: deferred(indexer) as Traits['indexer'],
    toText: toText as Traits['toText'],
  });
}

export function defineEnum(definition: EnumDefinition): Type<number> {
  const { name, namespace, members, flags = false, underlying = Int32 } = definition;
  const pairs: [string, number][] = Array.isArray(members)
    ? members.map((name: string, value) => [name, value])
    : Object.entries(members);
  const enumeration = { members: pairs.sort((a, b) => a[1] - b[1]), flags, underlying };
  return createType('enum', qualified(namespace, name), { valueType: true, enumeration });
}
