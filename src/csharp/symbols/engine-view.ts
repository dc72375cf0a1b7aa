// What expressions and operators can use of a script's class, or of what scripts add to a schema's.
import { INDEXER, traitsOf, Void, type AnyRoutine, type Callable } from '../../dotnet/framework/index.js';
import { ancestryOf, isAssignable, sameType } from '../../dotnet/index.js';
import type { Converter, Indexer, Member, Method, OperatorOverload, Type } from '../../dotnet/index.js';
import { once, type Traits } from '../../dotnet/model/type.js';
import { orFault, ScriptFault } from '../fault.js';
import { linkerOf } from '../running/linker.js';
import { readerOf } from '../running/storage.js';
import { BINARY_OPERATORS, UNARY_OPERATORS } from '../syntax/operator-names.js';
import { faultAmong, targetsOf } from './faults.js';
import { callableOf, type ScriptCallable, type ScriptMethod, type ScriptVariable } from './members.js';
import type { ScriptClass } from './script-class.js';

export interface EngineView extends Required<
  Pick<Traits, 'members' | 'methods' | 'operators' | 'castTo' | 'castFrom'>
> {
  readonly indexer: () => readonly Indexer[];
  /** Whether some of its public members cannot run, and are left out. */
  readonly isIncomplete: () => boolean;
}

const OPERATORS = new Map<string, string>(
  [...BINARY_OPERATORS.values(), ...UNARY_OPERATORS.values()].map(({ method, engine }) => [method, engine]),
);

export const isPublic = ({ declared, owner }: ScriptMethod | ScriptVariable): boolean =>
  declared.modifiers.has('public') || owner.kind === 'interface';

const typesOf = ({ parameters }: Callable): Type[] => parameters.map(({ type }) => type);

export function engineView(declared: ScriptClass, typeOf: () => Type): EngineView {
  const { program } = declared;
  let leftOut = false;

  /** What `describe` gives for each member, but for those that need something that we lack. */
  const usable = <Item, Part>(members: readonly Item[], describe: (member: Item) => Part[]): Part[] =>
    members.flatMap((member) => {
      const parts = orFault(() => describe(member));
      return parts instanceof ScriptFault ? ((leftOut = true), []) : parts;
    });

  const checked = (method: ScriptMethod): ScriptCallable => {
    const fault = faultAmong(targetsOf(method));
    if (fault !== undefined) throw fault;
    return callableOf(method, typeOf());
  };

  /** It runs in the run that made its first argument. A struct is given as a copy, since others may hold it too. */
  const routineOf = (callable: ScriptCallable): AnyRoutine => {
    const copy = (!callable.isStatic && typeOf().traits.copy) || ((self: unknown): unknown => self);
    return (...args) => linkerOf(program, args).routine(callable)(copy(args[0]), ...args.slice(1));
  };

  const publicMethods = (test: (method: ScriptMethod) => boolean): ScriptMethod[] =>
    declared
      .members()
      .methods.filter((method) => isPublic(method) && method.typeParameters.length === 0 && test(method));

  const memberOf = (variable: ScriptVariable): Member[] => {
    const { name, isField, key, accessors, declared: head } = variable;
    if (!isField && !(accessors.get && isPublic(accessors.get))) return [];
    const type = declared.within(typeOf(), variable.type());
    const fault = faultAmong(
      declared.extended ? declared.members().variables.flatMap((each) => each.initializer ?? []) : [],
    );
    if (fault !== undefined && key !== undefined) throw fault;
    const get = isField ? readerOf(variable, typeOf()) : routineOf(checked(accessors.get!));
    const unlisted = head.attributes.some((attribute) => attribute.name === 'XmlIgnore');
    return [{ name, type, get, field: isField, unlisted, derived: !isField && accessors.set === undefined }];
  };

  const instanceVariables = (): ScriptVariable[] =>
    declared
      .members()
      .variables.filter((each) => isPublic(each) && !each.isStatic && !each.declared.modifiers.has('event'));

  const inherited = <Part>(partsOf: (traits: Traits) => readonly Part[] | undefined): Part[] =>
    traitsOf(typeOf()).role === 'interface'
      ? ancestryOf(typeOf())
          .slice(1)
          .flatMap(({ traits }) => partsOf(traits) ?? [])
      : [];

  const members = once((): Member[] => [
    ...usable(
      instanceVariables().filter(({ name }) => name !== INDEXER),
      memberOf,
    ),
    ...inherited((traits) => traits.members?.()),
  ]);

  const methods = once((): Method[] => [
    ...usable(
      publicMethods(({ isStatic, name }) => !isStatic && !/^(new$|(get|set|add|remove)_)/.test(name)),
      (method) => {
        const callable = checked(method);
        const { name, returns, parameters } = callable;
        return returns === Void || parameters.some(({ mode }) => mode)
          ? []
          : [{ name, returns, parameters: typesOf(callable), call: routineOf(callable) }];
      },
    ),
    ...inherited((traits) => traits.methods?.()),
  ]);

  const indexer = once((): Indexer[] =>
    usable(
      publicMethods(({ name }) => name === `get_${INDEXER}`),
      (method) => {
        const callable = checked(method);
        return [{ parameters: typesOf(callable), returns: callable.returns, get: routineOf(callable) }];
      },
    ),
  );

  const operators = once((): OperatorOverload[] =>
    usable(
      publicMethods(({ name }) => OPERATORS.has(name)),
      (method) => {
        const callable = checked(method);
        const name = OPERATORS.get(method.name) as OperatorOverload['name'];
        return [{ name, parameters: typesOf(callable), returns: callable.returns, apply: routineOf(callable) }];
      },
    ),
  );

  const conversions = once(() =>
    usable(
      publicMethods(({ name }) => /^op_(Im|Ex)plicit$/.test(name)),
      (method) => [checked(method)],
    ),
  );
  const conversion = (from: Type, to: Type): Converter | undefined => {
    const found = conversions().find(
      ({ parameters, returns }) => isAssignable(from, parameters[0].type) && sameType(returns, to),
    );
    return found && routineOf(found);
  };

  return {
    members,
    methods,
    indexer,
    operators,
    castTo: (to) => conversion(typeOf(), to),
    castFrom: (from) => conversion(from, typeOf()),
    isIncomplete() {
      for (const list of [members, methods, indexer, operators, conversions]) list();
      return (
        leftOut || declared.bases.fault !== undefined || declared.parts.some(({ where }) => where.file.syntax.fault)
      );
    },
  };
}
