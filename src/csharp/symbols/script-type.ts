import { makeType, type MoreTraits } from '../../dotnet/framework/index.js';
import { IDisposable } from '../../dotnet/framework/objects.js';
import { ancestryOf, isAssignable, Types, type Type } from '../../dotnet/index.js';
import { createType, once, RUNTIME_TYPE, type Enumeration } from '../../dotnet/model/type.js';
import { orFault, refuse, ScriptFault } from '../fault.js';
import { MAX_TYPE_DEPTH } from '../limits.js';
import { equalityTraits, orderTrait, textOf } from '../running/object-methods.js';
import { fromPlainData } from '../running/plain-data.js';
import { engineView } from './engine-view.js';
import type { ScriptClass } from './script-class.js';

const depthOf = ({ args }: Type): number => 1 + Math.max(0, ...args.map(depthOf));

function enumTypeOf(declared: ScriptClass): Type {
  // The members' values are worked out with the enum's type, which needs only `underlying` for that.
  const members = once(() =>
    declared
      .members()
      .variables.map(({ name, constant }) => [name, orFault(constant!)] as const)
      .filter((member): member is [string, number] => !(member[1] instanceof ScriptFault))
      .sort((a, b) => a[1] - b[1]),
  );
  const enumeration: Enumeration = {
    flags: declared.attributes.some(({ name }) => name === 'Flags'),
    get underlying(): Type {
      return declared.bases.base ?? Types.Int32;
    },
    get members(): Enumeration['members'] {
      return members();
    },
  };
  return createType('enum', declared.fullName, { name: declared.name, valueType: true, enumeration });
}

/** The engine's type for a script's class. Its parts are found when they are first asked for, since they may mention it. */
export function scriptTypeOf(declared: ScriptClass, args: readonly Type[]): Type {
  const { kind, program, name } = declared;
  if (kind === 'enum') return enumTypeOf(declared);
  if (args.some((arg) => depthOf(arg) > MAX_TYPE_DEPTH))
    refuse(declared.parts[0].declaration, `type arguments are nested past the limit of ${MAX_TYPE_DEPTH}`);
  const remake = (others: readonly Type[]): Type => declared.of(others);
  const shown = args.length === 0 ? name : `${name}<${args.map((arg) => arg.name).join()}>`;
  const plain = makeType(declared.fullName, { name: shown, args, valueType: kind === 'struct' });
  if (kind === 'delegate') return { ...plain, traits: { role: 'delegate', remake } as MoreTraits };

  const view = engineView(declared, () => type);
  const traits: MoreTraits = {
    ...view,
    remake,
    role: kind === 'interface' ? 'interface' : undefined,
    unscriptedMembers: () => [],
    is(value) {
      const actual = (value as { [RUNTIME_TYPE]?: Type })[RUNTIME_TYPE];
      return actual !== undefined && isAssignable({ ...actual, valueType: false }, type);
    },
    from: (value) => fromPlainData(declared, type, value),
    toText: (value) => textOf(program, value),
    ownEquality: equalityTraits(program, () => type),
    ...(kind === 'struct' && {
      defaultValue: () => program.detached().allocator(type)(),
      copy: (value) => Object.assign(Object.create(Object.getPrototypeOf(value)), value),
    }),
    get incomplete(): boolean {
      return view.isIncomplete();
    },
    get disposable(): boolean {
      return ancestryOf(type).includes(IDisposable.of());
    },
    get ownOrder(): MoreTraits['ownOrder'] {
      return orderTrait(type);
    },
  };
  const type: Type = {
    ...plain,
    traits,
    get base(): Type | undefined {
      return declared.bases.base && declared.within(type, declared.bases.base);
    },
    get interfaces(): Type[] {
      return declared.bases.interfaces.map((each) => declared.within(type, each));
    },
  };
  return type;
}
