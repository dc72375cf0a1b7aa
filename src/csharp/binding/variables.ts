// Fields, properties, elements and indexers: how each is read and written.
import { outOfBounds } from '../../dotnet/framework/grids.js';
import { traitsOf } from '../../dotnet/framework/index.js';
import { Types, type Type } from '../../dotnet/index.js';
import { refuse, unsupported } from '../fault.js';
import { addedHolder, initializersOf, staticHolder } from '../running/storage.js';
import { indexersFor, sameSignature } from '../symbols/lookup.js';
import { callableOf, type FoundVariable, type ScriptVariable } from '../symbols/members.js';
import type { Located } from '../syntax/tree.js';
import { argumentCodes, callBest, callOn, copierOf, receiverCode, routineEntry } from './calls.js';
import { constantTerm, dereferenced, sequence, temporary, type Context, type Place, type Term } from './context.js';
import { implicitConversion } from './conversions.js';
import { describeArguments, resolveOverload, type BoundArgument } from './overloads.js';

/** How to read and write something, given the codes of its owner and of any keys. */
interface Accessing {
  read(owner: string, keys: readonly string[]): string;
  write?: (owner: string, keys: readonly string[], value: string) => string;
}

/** The entry that gives a class's static fields, and runs its static constructor first. */
export function staticsEntry(
  { unit }: Context,
  script: ScriptVariable['owner'],
  owner: Type,
  changeable?: string,
): string {
  return unit.entry({
    needs: initializersOf(script, true),
    make({ linker, close }) {
      const holder = staticHolder(linker, close(owner));
      return changeable === undefined || !linker.isDetached ? holder : () => linker.requireRun(changeable);
    },
  });
}

/** A field, or what is behind an automatic property. */
export function storageAccess(context: Context, script: ScriptVariable, owner: Type): Accessing {
  const { unit } = context;
  const isFixed = script.declared.modifiers.has('readonly') || (!script.isField && script.accessors.set === undefined);
  const holderOf = (self: string): string => {
    if (script.isStatic) return `${staticsEntry(context, script.owner, owner, isFixed ? undefined : script.name)}()`;
    if (script.owner.extended === undefined) return self;
    return `${unit.entry({ needs: initializersOf(script.owner, false), make: ({ linker }) => addedHolder(linker, owner) })}(${self})`;
  };
  const read = (self: string): string => `${holderOf(self)}[${unit.constant(script.key)}]`;
  return { read, write: (self, _, value) => `${read(self)}=${value}` };
}

function accessorAccess(context: Context, { get, set, name, isStatic }: FoundVariable, at: Located): Accessing {
  const call = (accessor: FoundVariable['get'], owner: string, rest: readonly string[]): string =>
    `${routineEntry(context, accessor!, [], at)}(${[...(isStatic ? [] : [owner]), ...rest].join()})`;
  return {
    read: (owner, keys) =>
      get ? call(get, owner, keys) : `${context.unit.constant(() => refuse(at, `${name} cannot be read`))}()`,
    write: set && ((owner, keys, value) => call(set, owner, [...keys, value])),
  };
}

function placeIn(
  context: Context,
  receiver: Term | undefined,
  owner: Type,
  keys: readonly string[],
  { read, write }: Required<Accessing>,
  at: Located,
): Place {
  const held = keys.map(() => temporary(context));
  const keySetup = keys.map((key, index) => `${held[index]}=${key}`);
  if (receiver === undefined)
    return { setup: keySetup, read: read('', held), write: (value) => write('', held, value) };
  const self = temporary(context);
  if (!receiver.type.valueType || receiver.unshared) {
    return {
      setup: [`${self}=${receiverCode(context, receiver, owner)}`, ...keySetup],
      read: read(self, held),
      write: (value) => write(self, held, value),
    };
  }
  const outer = receiver.isVariable
    ? receiver.place!()
    : refuse(at, `this value of ${receiver.type.name} is a copy, and cannot be changed`);
  const copy = context.unit.typed([receiver.type], copierOf);
  return {
    setup: [...outer.setup, ...keySetup],
    read: read(outer.read, held),
    write: (value) => sequence(`${self}=${copy}(${outer.read})`, write(self, held, value), outer.write(self)),
  };
}

function termOf(
  context: Context,
  variable: Pick<FoundVariable, 'type' | 'owner'>,
  receiver: Term | undefined,
  keys: readonly string[],
  access: Accessing,
  at: Located,
): Term {
  const { type, owner } = variable;
  const { read, write } = access;
  const code = read(receiver ? receiverCode(context, receiver, owner) : '', keys);
  return { type, code, place: write && (() => placeIn(context, receiver, owner, keys, { read, write }, at)) };
}

/** A property or an indexer. A struct's getter may change it, as any of its methods may. */
function accessed(
  context: Context,
  variable: FoundVariable,
  receiver: Term | undefined,
  keys: readonly string[],
  at: Located,
): Term {
  const term = termOf(context, variable, receiver, keys, accessorAccess(context, variable, at), at);
  const { get } = variable;
  return receiver && get?.mutates
    ? { ...term, code: callOn(context, receiver, get, routineEntry(context, get, [], at), keys) }
    : term;
}

export function variableTerm(context: Context, variable: FoundVariable, given: Term | undefined, at: Located): Term {
  const { script, constant, type, isStatic, isField } = variable;
  if (constant !== undefined) return constantTerm(context, type, constant.value);
  const receiver = isStatic ? undefined : given;
  if (script?.accessors.add && script.key === undefined) return eventTerm(context, variable, receiver, at);
  const isOwn = context.isConstructing && script?.owner === context.where.owner;
  const isDirect = script?.key !== undefined && (!script.accessors.get?.isVirtual || (isOwn && !variable.set));
  const term = isDirect
    ? termOf(context, variable, receiver, [], storageAccess(context, script, variable.owner), at)
    : accessed(context, variable, receiver, [], at);
  const isReadOnly = script?.declared.modifiers.has('readonly') && !isOwn;
  const isInStorage = !receiver?.type.valueType || receiver.isVariable === true || receiver.unshared !== undefined;
  return { ...term, isVariable: isField && term.place !== undefined && !isReadOnly && isInStorage };
}

/** An event with accessors of its own, which can only be added to and removed from. */
export interface EventTerm extends Term {
  change(role: 'add' | 'remove', handler: Term): Term;
}

function eventTerm(
  context: Context,
  { script, owner, type, name }: FoundVariable,
  receiver: Term | undefined,
  at: Located,
): EventTerm {
  const change: EventTerm['change'] = (role, handler) =>
    callBest(context, [callableOf(script!.accessors[role]!, owner)], receiver, [{ term: handler }], name, at);
  return { type, code: 'null', change };
}

const element = (items: readonly unknown[], index: number): unknown =>
  index >= 0 && index < items.length ? items[index] : outOfBounds();
const setElement = (items: unknown[], index: number, value: unknown): unknown =>
  index >= 0 && index < items.length ? (items[index] = value) : outOfBounds();

/** An array's index or size, which may be of any whole type. */
export function indexCode(context: Context, term: Term, at: Located): string {
  const { Int32, UInt32, Int64, UInt64 } = Types;
  const conversion = [Int32, UInt32, Int64, UInt64]
    .map((type) => implicitConversion(context, term, type, at))
    .find(Boolean);
  return (conversion ?? refuse(at, `an index cannot be of type ${term.type.name}`))().code;
}

function arrayElement(context: Context, array: Term, args: readonly BoundArgument[], at: Located): Term {
  const { type } = array;
  const { rank = 1 } = traitsOf(type);
  if (args.length !== rank) refuse(at, `${type.name} takes ${rank} ${rank === 1 ? 'index' : 'indexes'}`);
  const [get, set] = [element, setElement].map((each) => context.unit.constant(each));
  const slot = (owner: string, keys: readonly string[]): string => `${owner}.items[${owner}.offsetOf(${keys.join()})]`;
  const keys = args.map(({ term }) => indexCode(context, term, at));
  const variable = { type: type.args[0], owner: type };
  if (rank === 1) {
    const access: Accessing = {
      read: (owner, [index]) => `${get}(${owner},${index})`,
      write: (owner, [index], value) => `${set}(${owner},${index},${value})`,
    };
    return { ...termOf(context, variable, array, keys, access, at), isVariable: true };
  }
  const grid = temporary(context);
  const { place } = termOf(
    context,
    variable,
    array,
    keys,
    { read: slot, write: (owner, held, value) => `${slot(owner, held)}=${value}` },
    at,
  );
  return {
    type: variable.type,
    code: sequence(`${grid}=${dereferenced(context, array)}`, slot(grid, keys)),
    place,
    isVariable: true,
  };
}

/** `owner` is the type whose indexers count, which through `base` is not the receiver's. */
export function indexed(
  context: Context,
  receiver: Term,
  args: readonly BoundArgument[],
  at: Located,
  owner = receiver.type,
): Term {
  if (owner.kind === 'array' || traitsOf(owner).rank) return arrayElement(context, receiver, args, at);
  const indexers = indexersFor(context.program, owner, owner !== receiver.type);
  const shapes = indexers.map(({ get, set }) => get ?? { ...set!, parameters: set!.parameters.slice(0, -1) });
  const nearest = shapes.filter(
    (shape, index) => shapes.findIndex((other) => sameSignature(context.program, shape, other)) === index,
  );
  const match =
    resolveOverload(context, nearest, args, at) ?? unsupported(at, `${owner.name}[${describeArguments(args)}]`);
  const indexer = indexers[shapes.indexOf(match.callable)];
  return accessed(context, indexer, receiver, argumentCodes(context, match, args, at), at);
}
