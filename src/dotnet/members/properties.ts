import { ShohinError } from '../../support/errors.js';
import { hintForName } from '../../support/nearest.js';
import { nullValue } from '../faults.js';
import { Types } from '../model/catalogue.js';
import { canBeNull, isDynamic, membersOf } from '../model/queries.js';
import { identity, type Member, type Type } from '../model/type.js';
import { toJavaScript } from '../rules/javascript.js';
import { describe as describeValue, inspect, isList, isNull } from '../rules/run-time-type.js';
import { Boxed } from '../values/boxed.js';
import { lackOf } from './lacking.js';

const sameName = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();

/** Letter case counts only where it tells two names apart. */
function named<Item>(items: readonly Item[], name: string, nameOf: (item: Item) => string): Item | undefined {
  return items.find((item) => nameOf(item) === name) ?? items.find((item) => sameName(nameOf(item), name));
}

export function noSuchMember(owner: string, name: string, names: Iterable<string>, hint?: string): ShohinError {
  return new ShohinError('unknown-member', `${owner} has no member ${name}`, {
    hint: hint ?? hintForName(name, names),
  });
}

/** A list stands for a tuple as well as for an array. */
function readListMember(list: ArrayLike<unknown>, name: string): unknown {
  const item = /^item([1-9])$/i.exec(name);
  if (item !== null) return list[Number(item[1]) - 1];
  return /^(length|count)$/i.test(name) ? list.length : undefined;
}

function readAtRunTime(owner: unknown, name: string): unknown {
  if (isNull(owner)) return /^hasvalue$/i.test(name) ? false : nullValue(`read ${name}`);
  const members = owner as Record<string, unknown>;
  const isObject = typeof owner === 'object' && !(owner instanceof Boxed);
  if (isObject && Object.hasOwn(owner, name)) return members[name] ?? null;
  const listed = isList(owner) ? readListMember(owner, name) : undefined;
  if (listed !== undefined) return listed;
  const { type, value } = inspect(owner);
  const member = named(membersOf(type), name, ({ name }) => name);
  if (member !== undefined) return toJavaScript(member.type)(member.get(value)) ?? null;
  // An instance of a program's own class may have getters.
  if (type.kind === 'record' && name in members && !(name in Object.prototype)) return members[name] ?? null;
  if (name === 'value__' && typeof value === 'number') return value;
  // Any value may stand for a nullable one.
  if (/^hasvalue$/i.test(name)) return true;
  if (/^value$/i.test(name) && type.valueType) return owner;
  throw noSuchMember(
    describeValue(owner),
    name,
    membersOf(type).map(({ name }) => name),
  );
}

/** The member of that name, with a getter that refuses null. On Dynamic it is found at run time. */
export function findMember(type: Type, name: string): Member | undefined {
  if (isDynamic(type)) return { name, type: Types.Dynamic, get: (owner) => readAtRunTime(owner, name) };
  // The field in which .NET keeps an enum's number.
  if (type.kind === 'enum' && name === 'value__')
    return { name, type: type.traits.enumeration!.underlying, get: identity };
  const member = named(membersOf(type), name, ({ name }) => name);
  if (member === undefined || !canBeNull(type) || type.kind === 'nullable') return member;
  const { get } = member;
  return { ...member, get: (owner) => (owner === null ? nullValue(`read ${member.name}`) : get(owner)) };
}

export function missingMember(type: Type, name: string, hint?: string): ShohinError {
  const names = membersOf(type).map((known) => known.name);
  return lackOf(type, name) ?? noSuchMember(type.name, name, names, hint);
}

export function requireMember(type: Type, name: string): Member {
  const member = findMember(type, name);
  if (member === undefined) throw missingMember(type, name);
  return member;
}
