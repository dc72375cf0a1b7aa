import type { Type } from '../index.js';
import { once, type TypeParts } from '../model/type.js';
import type { Host, Routine, Site } from './callable.js';
import { makeType, type MoreTraits } from './kinds.js';

/** The types that a signature's type parameters stand for, by name. */
export type TypeArguments = Readonly<Record<string, Type>>;

export interface Linking {
  link(types: TypeArguments, site: Site): Routine;
}

/**
 * By signature, written nearly as in C#: `static T Pick<T>(this IList<T> items, int index?)`. A parameter with `?` after
 * its name starts the optional ones. `int Count` is a getter, `set int Count` a setter, `T this(int index)` an indexer,
 * and `new(int size)` a constructor. Type parameters after a `;` are always inferred.
 */
export type Members = Readonly<Record<string, Routine | Linking>>;

/** A member whose code depends on its type arguments. */
export const typed = (link: Linking['link']): Linking => ({ link });

/** A member that uses the clock, the console, files or the seed. */
export const inRun = <Run extends Host = Host>(
  link: (host: Run, types: TypeArguments, site: Site) => Routine,
): Linking => ({
  link: (types, site) => link(site.host as Run, types, site),
});

/** The members that `make` gives for each item. */
export function forEach<Item>(items: readonly Item[], make: (item: Item) => Members): Members {
  return Object.assign({}, ...items.map(make));
}

export interface ClassSource {
  /** The type, where the engine has it already and these are only more members. */
  readonly existing?: (...args: Type[]) => Type;
  readonly parts?: (...args: Type[]) => TypeParts & MoreTraits;
  readonly members?: () => Members;
  /** Whether a script's class may derive from it or implement it. */
  readonly isOpenToScripts?: boolean;
  /** A value has an interface's members under their names. This follows the names where two interfaces share one. */
  readonly suffix?: string;
}

export interface FrameworkClass extends Pick<ClassSource, 'isOpenToScripts' | 'suffix'> {
  readonly definition: string;
  readonly parameterNames: readonly string[];
  readonly of: (...args: Type[]) => Type;
  readonly members: () => Members;
}

/** `name` is as in `System.Collections.Generic.Queue<T>`. */
export function declareClass(name: string, source: ClassSource = {}): FrameworkClass {
  const [definition, ...parameterNames] = name.split(/[<>, ]+/).filter(Boolean);
  const make = (...args: Type[]): Type =>
    makeType(definition, { args, remake: (others) => make(...others), ...source.parts?.(...args) });
  const of = source.existing ?? (parameterNames.length === 0 ? once(make) : make);
  return { ...source, definition, parameterNames, of, members: once(source.members ?? (() => ({}))) };
}

/** More members for one of the engine's types. */
export function extend(type: Type, members?: () => Members): FrameworkClass {
  return declareClass(type.definition, { existing: () => type, members });
}

export function staticClass(name: string, members: () => Members): FrameworkClass {
  return declareClass(name, { members });
}

type Methods = Readonly<Record<string, (...args: unknown[]) => unknown>>;

export function declareInterface(
  name: string,
  signatures: readonly string[],
  source: ClassSource = {},
): FrameworkClass {
  const sending = (signature: string): Members => {
    const key = (signature.includes('(') ? '' : 'get_') + /(\w+)(\(|$)/.exec(signature)![1] + (source.suffix ?? '');
    return { [signature]: (self: Methods, ...args: unknown[]) => self[key](...args) };
  };
  return declareClass(name, {
    isOpenToScripts: true,
    ...source,
    parts: (...args) => ({ role: 'interface', ...source.parts?.(...args) }),
    members: () => forEach(signatures, sending),
  });
}

/** A delegate's value is a function. */
export function declareDelegate(name: string, returns: string, parameters: string): FrameworkClass {
  return declareClass(name, {
    parts: () => ({ role: 'delegate', is: (value) => typeof value === 'function' }),
    members: () => ({
      [`${returns} Invoke(${parameters})`]: (call: Routine, ...args: never[]) => call(...args),
    }),
  });
}
