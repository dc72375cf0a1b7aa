// An object of a script's class holds its fields under their names. Its prototype knows its class and its run.
import { iteratorOf, type Enumerator } from '../../dotnet/framework/enumeration.js';
import { ScriptException } from '../../dotnet/framework/exceptions.js';
import { INDEXER, type AnyRoutine } from '../../dotnet/framework/index.js';
import {
  ancestryOf,
  constructorsOf,
  defaultOf,
  isAssignable,
  membersOf,
  Types,
  type Type,
} from '../../dotnet/index.js';
import { once, RUNTIME_TYPE } from '../../dotnet/model/type.js';
import { orFault, ScriptFault } from '../fault.js';
import { levelsOf } from '../symbols/lookup.js';
import type { ScriptVariable } from '../symbols/members.js';
import type { Linker } from './linker.js';

export type Instance = Record<string | symbol, unknown>;

export const LINKER = Symbol('linker');

/** The stored variables that `test` picks, of the class itself, each with its type and its default. */
export function storedIn(
  linker: Linker,
  type: Type,
  test: (variable: ScriptVariable) => boolean,
): { key: string; type: Type; variable: ScriptVariable }[] {
  const declared = linker.program.classOf(type)!;
  return declared
    .members()
    .variables.filter((variable) => variable.key !== undefined && test(variable))
    .map((variable) => {
      const own = orFault(variable.type);
      return {
        key: variable.key!,
        variable,
        type: own instanceof ScriptFault ? Types.Object : declared.within(type, own),
      };
    });
}

export const fieldsOf = (linker: Linker, type: Type): ReturnType<typeof storedIn> =>
  levelsOf(linker.program, type)
    .reverse()
    .flatMap((level) => storedIn(linker, level.type, ({ isStatic }) => !isStatic));

/** The methods by which the framework and the engine use an object through its interfaces. */
function interfaceMethods(linker: Linker, type: Type): Instance {
  const { framework } = linker.program;
  const methods: Instance = {};
  for (const face of ancestryOf(type).filter((each) => !isAssignable(each, Types.Exception))) {
    for (const member of framework.ownMembers(face).filter(({ isStatic }) => !isStatic)) {
      const name = member.accessor ? `${member.accessor}_${member.name}` : member.name;
      const call = once(() => linker.dispatcher({ ...member, name }, face));
      methods[name + (framework.classOf(face)!.suffix ?? '')] = function (this: unknown, ...args: unknown[]): unknown {
        return call()(this, ...args);
      };
    }
  }
  const { GetEnumerator, Dispose } = methods as Partial<Record<string, AnyRoutine>>;
  if (Dispose !== undefined) methods.dispose = Dispose;
  if (GetEnumerator !== undefined) {
    methods[Symbol.iterator] = function (this: unknown): Iterator<unknown> {
      return iteratorOf(GetEnumerator.call(this) as Enumerator);
    };
  }
  return methods;
}

function prototypeOf(linker: Linker, type: Type, root: object): object {
  const prototype: object = Object.create(root);
  const parts: Instance = { ...interfaceMethods(linker, type), [RUNTIME_TYPE]: type, [LINKER]: linker };
  // So that a program or a test reads a computed property as it reads a stored one.
  for (const { declared } of levelsOf(linker.program, type)) {
    for (const { name, key, isStatic, declared: head } of declared.members().variables) {
      if (key !== undefined || isStatic || name === INDEXER || !head.modifiers.has('public')) continue;
      const get = function (this: unknown): unknown {
        return membersOf(type)
          .find((member) => member.name === name)
          ?.get(this);
      };
      const set = function (this: object, value: unknown): void {
        Object.defineProperty(this, name, { value, writable: true, enumerable: true });
      };
      Object.defineProperty(prototype, name, { get, set, configurable: true });
    }
  }
  for (const key of Reflect.ownKeys(parts))
    Object.defineProperty(prototype, key, { value: parts[key], writable: true });
  return prototype;
}

export function allocatorOf(linker: Linker, type: Type): () => Instance {
  if (linker.program.classOf(type)!.extended) return constructorsOf(type)[0].create as () => Instance;
  const isException = isAssignable(type, Types.Exception);
  const prototype = prototypeOf(linker, type, isException ? ScriptException.prototype : Object.prototype);
  const defaults = once(() => fieldsOf(linker, type).map(({ key, type }) => [key, defaultOf(type)] as const));
  return () => {
    const self: Instance = isException
      ? Object.setPrototypeOf(new ScriptException(type, `Exception of type '${type.fullName}' was thrown.`), prototype)
      : Object.create(prototype);
    for (const [key, value] of defaults()) self[key] = value;
    return self;
  };
}
